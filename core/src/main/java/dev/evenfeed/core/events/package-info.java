/** What a program asks of the machine beside its motion. */
@NullMarked
package dev.evenfeed.core.events;

import org.jspecify.annotations.NullMarked;
