/**
 * Takes a toolpath of any length through smoothing, fitting and planning in parts of bounded size.
 *
 * <p>Blocks go into a {@link PartSplitter}, and out come {@link SourcePart}s. Each becomes a {@link PartPath} and then a {@link
 * PartMotion} on its own, anywhere and in any order, with the same bits. A {@link PartChain} puts those together as one
 * plan's segments. Read {@link SourcePart} first.
 */
@NullMarked
package dev.evenfeed.core.parts;

import org.jspecify.annotations.NullMarked;
