/** NURBS curves, and the blocks and toolpaths made of them. */
@NullMarked
package dev.evenfeed.core.curve;

import org.jspecify.annotations.NullMarked;
