/** Turns maps and a feed profile into one point per period. */
@NullMarked
package dev.evenfeed.core.playback;

import org.jspecify.annotations.NullMarked;
