/**
 * A motion as messages. A {@link StreamSource} goes in, and out come the points, events or segments of {@code
 * StreamPoints}. Read {@link StreamOrder} first.
 */
@NullMarked
package dev.evenfeed.service.streams;

import org.jspecify.annotations.NullMarked;
