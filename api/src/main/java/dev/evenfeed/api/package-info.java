/** The Java client, and the mapping between the messages of {@code dev.evenfeed.v1} and the core types. */
@NullMarked
package dev.evenfeed.api;

import org.jspecify.annotations.NullMarked;
