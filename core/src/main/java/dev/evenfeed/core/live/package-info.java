/**
 * Plays a plan on a clock whose rate can change, for override and hold, and delivers its events.
 *
 * <p>Offline, segments go into a {@link BoundsSurvey} and come out with bounds on that change. In a controller they go into
 * a {@link SegmentQueue}, and a {@link LiveMotion} gives a {@link LivePoint} for each period. Read {@link LiveMotion} first,
 * then {@link RateClock}. docs/segments.md has the argument.
 */
@NullMarked
package dev.evenfeed.core.live;

import org.jspecify.annotations.NullMarked;
