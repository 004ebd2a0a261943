/**
 * What the store's bytes mean. A request to create a plan goes in, and out come its id, its state and its segments.
 * Read {@link PlanSteps} first, then {@link ReadyPlan}.
 */
@NullMarked
package dev.evenfeed.service.plans;

import org.jspecify.annotations.NullMarked;
