/** Turns the bytes of users' files into core types, and results into bytes. Opens no file itself. */
@NullMarked
package dev.evenfeed.formats;

import org.jspecify.annotations.NullMarked;
