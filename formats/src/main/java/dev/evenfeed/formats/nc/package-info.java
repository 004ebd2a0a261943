/** Reads NC programs: lines become words, words change the modal state, and moves become blocks. */
@NullMarked
package dev.evenfeed.formats.nc;

import org.jspecify.annotations.NullMarked;
