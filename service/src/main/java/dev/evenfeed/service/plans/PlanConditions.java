package dev.evenfeed.service.plans;

import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import dev.evenfeed.core.Internal;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.service.store.StoredPlan.State;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The release and the limits that a plan is computed under. They tell whether a failed plan deserves another try. */
@Internal
public final class PlanConditions {
    static final String RELEASE =
            Objects.requireNonNullElse(PlanConditions.class.getPackage().getImplementationVersion(), "unpackaged");

    private final List<Integer> limits;

    public PlanConditions(Limits limits) {
        this.limits = List.of(
                limits.maxProgramLines(),
                limits.maxBlocks(),
                limits.maxControlPoints(),
                limits.maxCoefficients(),
                limits.maxPlannedTicks(),
                limits.maxStoredTicks(),
                limits.maxStoredMib(),
                limits.maxPlanSeconds(),
                limits.memoryMib());
    }

    /** The release, then the limits. Only the same release compares those, so their order is free to change. */
    String text() {
        return RELEASE + limits.stream().map(limit -> " " + limit).collect(Collectors.joining());
    }

    /** Whether the plan has failed, and might not fail now. */
    public boolean deservesAnotherTry(StoredPlan plan) {
        if (plan.state() != State.FAILED && plan.state() != State.ABANDONED) {
            return false;
        }
        List<String> then = Splitter.on(' ').splitToList(plan.conditions());
        String reason = PlanMapper.toMessage(plan).getFailure().getReason();
        return reason.equals(Refusal.STORE_UNAVAILABLE.name())
                || !then.get(0).equals(RELEASE)
                || then.size() != limits.size() + 1
                || IntStream.range(0, limits.size())
                        .anyMatch(i -> limits.get(i) > Objects.requireNonNullElse(Ints.tryParse(then.get(i + 1)), 0));
    }
}
