/** Reads DXF drawings: bytes to tags, tags to entities, entities to strokes, strokes to contours, contours to blocks. */
@NullMarked
package dev.evenfeed.formats.dxf;

import org.jspecify.annotations.NullMarked;
