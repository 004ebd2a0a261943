/** Fits the map u(s) of each block and proves its feed fluctuation. */
@NullMarked
package dev.evenfeed.core.fit;

import org.jspecify.annotations.NullMarked;
