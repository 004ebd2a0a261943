/** The log: its format, request ids, and what is kept out of it. */
@NullMarked
package dev.evenfeed.service.logs;

import org.jspecify.annotations.NullMarked;
