/**
 * Keeps plans in SQLite or PostgreSQL, and shares out their computation. Requests and segments go in as opaque bytes, and
 * come out as they were. Read {@link PlanStore} first, then {@link PlanComputer} for the steps of a large plan.
 */
@NullMarked
package dev.evenfeed.service.store;

import org.jspecify.annotations.NullMarked;
