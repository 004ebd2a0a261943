/** What every stage shares: refusals, and the threads and cancellation of long work. */
@NullMarked
package dev.evenfeed.core;

import org.jspecify.annotations.NullMarked;
