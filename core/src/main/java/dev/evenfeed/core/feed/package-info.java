/** Feed profiles: the distance s(t) along a toolpath. */
@NullMarked
package dev.evenfeed.core.feed;

import org.jspecify.annotations.NullMarked;
