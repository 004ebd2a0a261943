package dev.evenfeed.service.plans;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.store.PlanStore;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanState;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A page of {@code ListPlans}. Labels and the state that clients see are inside blobs, so they are filtered here. */
@Internal
public final class PlanListing {
    private static final int USUAL_PLANS = 50;

    /** Also the most that one call looks through for a filter. */
    private static final int MOST_PLANS = 500;

    private PlanListing() {}

    public static ListPlansResponse page(PlanStore store, ListPlansRequest request) {
        return page(store, request, Optional.empty());
    }

    /** With a further filter. */
    public static ListPlansResponse page(PlanStore store, ListPlansRequest request, Optional<Predicate<Plan>> search) {
        check(request);
        int size = PageTokens.size(request.getPageSize(), USUAL_PLANS, MOST_PLANS);
        boolean sifts = request.getLabelsCount() > 0 || request.getStatesCount() > 0 || search.isPresent();
        int most = sifts ? MOST_PLANS : size;
        String token = request.getPageToken();
        // One more than fits tells whether another page follows.
        List<StoredPlan> plans =
                store.list(request.getIdPrefix(), token.isEmpty() ? null : PageTokens.planPosition(token), most + 1);
        ListPlansResponse.Builder page = ListPlansResponse.newBuilder()
                .setFiltered(sifts || !request.getIdPrefix().isEmpty());
        int seen = 0;
        int bytes = 0;
        while (seen < Math.min(most, plans.size()) && page.getPlansCount() < size && bytes < PageTokens.MAX_BYTES) {
            Plan plan = PlanMapper.toListEntry(plans.get(seen++));
            if (matches(plan, request) && search.map(finds -> finds.test(plan)).orElse(true)) {
                page.addPlans(plan);
                bytes += plan.getSerializedSize();
            }
        }
        if (seen < plans.size()) {
            page.setNextPageToken(PageTokens.planToken(plans.get(seen - 1).position()));
        }
        return page.build();
    }

    private static boolean matches(Plan plan, ListPlansRequest request) {
        return (request.getStatesCount() == 0 || request.getStatesList().contains(plan.getState()))
                && plan.getLabelsMap()
                        .entrySet()
                        .containsAll(request.getLabelsMap().entrySet());
    }

    private static void check(ListPlansRequest request) {
        if (!request.getIdPrefix().matches("[0-9a-f]{0,32}")) {
            throw new InvalidInputException(
                    "id_prefix", "is malformed; it must be up to 32 lowercase hexadecimal digits");
        }
        if (request.getStatesList().contains(PlanState.PLAN_STATE_UNSPECIFIED)
                || request.getStatesList().contains(PlanState.UNRECOGNIZED)) {
            throw new InvalidInputException("states", "each must be queued, running, ready or failed");
        }
    }
}
