package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.circle;
import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.job;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.v1.CreatePlanResponse;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.Segment;
import dev.evenfeed.v1.StreamPointsResponse;
import io.grpc.Status.Code;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlanFaultTest extends PlanServer {
    @Test
    void anOutageIsRetryableAndNeedsNoRestart() {
        String id = ready(request(job(circle(1)), 10));
        List<Segment> before = read(segmentsOf(id));
        var later = request(job(circle(2)), 10);

        database.takeDown();
        try {
            assertRefused(Code.UNAVAILABLE, "STORE_UNAVAILABLE", () -> create(later));
            assertRefused(Code.UNAVAILABLE, "STORE_UNAVAILABLE", () -> read(segmentsOf(id)));
            assertThat(read(Requests.stream(job(circle(1)), constant(10))))
                    .as("a job needs no store")
                    .hasSize(3);
        } finally {
            database.bringBack();
        }

        patiently().ignoreExceptions().until(() -> read(segmentsOf(id)).equals(before));
        patiently().ignoreExceptions().until(() -> finished(create(later)).getState() == PlanState.PLAN_STATE_READY);
    }

    @Test
    void aFailedWriteIsNotAcknowledgedAndReadsGoOn() {
        String id = ready(request(job(circle(3)), 10));
        var later = request(job(circle(4)), 10);

        database.failWrites();
        try {
            assertRefused(Code.UNAVAILABLE, "STORE_UNAVAILABLE", () -> create(later));
            assertRefused(Code.UNAVAILABLE, "STORE_UNAVAILABLE", () -> delete(id));
            assertThat(read(segmentsOf(id))).isNotEmpty();
        } finally {
            database.allowWrites();
        }

        CreatePlanResponse retried = plans().createPlan(later.build());
        assertThat(retried.getAlreadyExisted()).isFalse();
        assertThat(finished(retried.getPlan().getId()).getState()).isEqualTo(PlanState.PLAN_STATE_READY);
    }

    @Test
    void aDamagedPartIsDataLossAndOnlyWhereItIsRead() {
        var request = request(strokes(1000), 100);
        String id = ready(request);
        List<Segment> parts = read(segmentsOf(id).setMaxSegmentBytes(1024));
        // It holds the segments of 1 KiB from 96 to 127.
        database.corruptPart(id, 3);

        List<StreamPointsResponse> sent = new ArrayList<>();
        assertDataLoss(() -> interpolation().streamPoints(pointsOf(id).build()).forEachRemaining(sent::add));
        assertThat(sent).noneMatch(StreamPointsResponse::hasSummary);
        assertThat(sent.stream()
                        .mapToLong(message -> message.getBatch().getXMmCount())
                        .sum())
                .isLessThanOrEqualTo(parts.get(96).getFirstTick());
        assertDataLoss(() -> read(segmentsOf(id)));
        assertDataLoss(() -> read(segmentsOf(id).setSegmentVersion(2)));

        var page = ListSegmentsRequest.newBuilder()
                .setPlanId(id)
                .setMaxSegmentBytes(1024)
                .setPageSize(10);
        assertDataLoss(() -> plans().listSegments(page.setFromSegment(87).build()));
        assertThat(plans().listSegments(page.setFromSegment(86).build()).getSegmentsList())
                .isEqualTo(parts.subList(86, 96));
        assertThat(read(segmentsOf(id).setMaxSegmentBytes(1024).setFromSegment(128)))
                .isEqualTo(parts.subList(128, parts.size()));

        delete(id);
        assertThat(read(segmentsOf(ready(request)).setMaxSegmentBytes(1024))).isEqualTo(parts);
    }

    @Test
    void aLostLastPartDoesNotShortenThePlan() {
        String id = ready(request(strokes(500), 100));
        long last = database.count("plan_parts WHERE plan_id = '" + id + "'") - 1;
        assertThat(last).isPositive();
        database.execute("DELETE FROM plan_parts WHERE plan_id = '" + id + "' AND part_index = " + last);

        assertDataLoss(() -> read(segmentsOf(id)));
        assertDataLoss(() -> read(segmentsOf(id).setSegmentVersion(2)));
        assertDataLoss(() -> read(pointsOf(id)));
    }

    @Test
    void aPlanWithADamagedHeaderIsListedAsFailed() {
        String id = ready(request(job(circle(5)), 10));
        database.corrupt("plans", "outcome", "id = '" + id + "'");

        assertDataLoss(() -> get(id));
        assertDataLoss(() -> read(pointsOf(id)));
        assertThat(plans().listPlans(ListPlansRequest.getDefaultInstance()).getPlansList())
                .filteredOn(plan -> plan.getId().equals(id))
                .extracting(plan -> plan.getFailure().getReason())
                .containsExactly("PLAN_CORRUPT");
        delete(id);
    }

    private static void assertDataLoss(Runnable call) {
        assertRefused(Code.DATA_LOSS, "PLAN_CORRUPT", call::run);
    }
}
