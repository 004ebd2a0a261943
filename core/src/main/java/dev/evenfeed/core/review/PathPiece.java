package dev.evenfeed.core.review;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FittedToolpath;

/**
 * Consecutive blocks of a motion's path.
 *
 * @param programmed what they were before smoothing, and perhaps some blocks around that
 */
@Internal
public record PathPiece(FittedToolpath fitted, Toolpath programmed) {}
