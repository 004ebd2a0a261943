/**
 * The HTTP routes. Requests go in, and out come the list of plans and their reports for browsers, and segments for
 * firmware. Read {@link PageConfiguration} and {@link SegmentRoute} first.
 */
@NullMarked
package dev.evenfeed.service.web;

import org.jspecify.annotations.NullMarked;
