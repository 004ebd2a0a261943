/** Keeps plans, as opaque bytes, in SQLite or PostgreSQL, and shares out their computation. */
@NullMarked
package dev.evenfeed.service.plans;

import org.jspecify.annotations.NullMarked;
