/** Writes a fit as a G06.2 program, and reads the comments of such a program back. */
@NullMarked
package dev.evenfeed.formats.ncout;

import org.jspecify.annotations.NullMarked;
