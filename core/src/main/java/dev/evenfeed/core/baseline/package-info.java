/** Other ways to step along a toolpath, on the same curve evaluator as playback, and their comparison with the maps. */
@NullMarked
package dev.evenfeed.core.baseline;

import org.jspecify.annotations.NullMarked;
