/** Plans the feed from a machine's limits, and verifies the plan on the points that playback yields. */
@NullMarked
package dev.evenfeed.core.planning;

import org.jspecify.annotations.NullMarked;
