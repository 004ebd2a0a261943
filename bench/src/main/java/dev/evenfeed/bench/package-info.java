/** The benchmarks. What is public here is public for JMH or Spring, not for users. */
@NullMarked
package dev.evenfeed.bench;

import org.jspecify.annotations.NullMarked;
