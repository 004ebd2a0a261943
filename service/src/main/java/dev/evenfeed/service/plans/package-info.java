/** Keeps plans in SQLite or PostgreSQL, and shares out their computation. What a plan's bytes mean is not known here. */
@NullMarked
package dev.evenfeed.service.plans;

import org.jspecify.annotations.NullMarked;
