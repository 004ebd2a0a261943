/**
 * Explains a finished motion, in bounded memory. Its segments and its path in pieces go in; out come its steps, each with
 * its source and what it was allowed, and an account of where the time went. Read {@link MotionWalk} first.
 */
@NullMarked
package dev.evenfeed.core.review;

import org.jspecify.annotations.NullMarked;
