package dev.evenfeed.service.plans;

import dev.evenfeed.core.Internal;

/** Stored data of a plan is damaged or missing. */
@Internal
public final class CorruptPlanException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public CorruptPlanException(String id, String damage) {
        super("plan " + id + " is corrupt: " + damage + "; delete it and create it again");
    }
}
