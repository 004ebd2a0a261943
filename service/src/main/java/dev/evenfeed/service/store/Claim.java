package dev.evenfeed.service.store;

/**
 * One worker's right to write a step of a plan. Every write begins by updating the plan's row under the fence, which locks
 * out a takeover or a deletion until it commits, and changes nothing after one. Writes return whether the claim still
 * held, and are safe to repeat after a failure.
 */
interface Claim {
    ClaimedPlan plan();

    void requireRoom(long bytes);

    boolean markCorrupt();

    /** Shows the step as waiting again. */
    void release();

    /** Takes back the count of an attempt that ended through no fault of the plan's, even after a takeover. */
    void refund();
}
