package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.job;
import static dev.evenfeed.service.Requests.line;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.v1.CreatePlanResponse;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.WatchPlanRequest;
import io.grpc.Status.Code;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlanLifeTest extends PlanServer {
    private static final String READY_COUNT = "evenfeed_plan_computation_seconds_count{outcome=\"ready\"}";

    @Test
    void aPlanIsComputedOnceAndKeepsItsFirstName() throws Exception {
        double accepted = metric("evenfeed_plans_accepted_total");
        var request = request(job(line(0, 10)), 10).setDisplayName("Fräsen <1>").putLabels("shop/cell", "7");

        CreatePlanResponse first = plans().createPlan(request.build());
        Plan plan = finished(first.getPlan().getId());
        CreatePlanResponse again =
                plans().createPlan(request.setDisplayName("other").clearLabels().build());

        assertThat(first.getAlreadyExisted()).isFalse();
        assertThat(first.getPlan().getState()).isEqualTo(PlanState.PLAN_STATE_QUEUED);
        assertThat(plan.getState()).isEqualTo(PlanState.PLAN_STATE_READY);
        assertThat(plan.getTickCount())
                .isEqualTo(1001)
                .isEqualTo(plan.getHeader().getTickCount());
        assertThat(plan.getDisplayName()).isEqualTo("Fräsen <1>");
        assertThat(plan.getLabelsMap()).containsEntry("shop/cell", "7");
        assertThat(again.getAlreadyExisted()).isTrue();
        assertThat(again.getPlan()).isEqualTo(plan).isEqualTo(get(plan.getId()));
        assertThat(metric("evenfeed_plans_accepted_total")).isEqualTo(accepted + 1);
        assertThat(metric(READY_COUNT)).isPositive();
    }

    @Test
    void aRunningPlanShowsProgressServesNothingAndStopsWhenDeleted() throws Exception {
        patiently().until(() -> metric("evenfeed_plans_active") == 0);
        double computed = metric(READY_COUNT);
        // 490 million ticks, which take seconds to pack.
        String id = create(request(job(line(0, 490)), 1).setPeriodS(1e-6));
        var watch =
                plans().watchPlan(WatchPlanRequest.newBuilder().setPlanId(id).build());
        Plan plan = watch.next().getPlan();
        while (!plan.getProgress().getStage().equals("storing")) {
            plan = watch.next().getPlan();
        }

        assertThat(plan.getState()).isEqualTo(PlanState.PLAN_STATE_RUNNING);
        assertThat(plan.getProgress().getFraction()).isBetween(0.0, 1.0);
        assertRefused(Code.FAILED_PRECONDITION, "PLAN_NOT_READY", () -> read(segmentsOf(id)));
        assertRefused(Code.FAILED_PRECONDITION, "PLAN_NOT_READY", () -> read(pointsOf(id)));

        delete(id);

        assertRefused(Code.NOT_FOUND, "PLAN_NOT_FOUND", () -> watch.forEachRemaining(change -> {}));
        assertRefused(Code.NOT_FOUND, "PLAN_NOT_FOUND", () -> get(id));
        assertRefused(Code.NOT_FOUND, "PLAN_NOT_FOUND", () -> delete(id));
        patiently().until(() -> metric("evenfeed_plans_active") == 0);
        assertThat(metric(READY_COUNT)).isEqualTo(computed);
    }

    @Test
    void aFailedPlanSaysWhyAndCanBeCreatedAgain() {
        Program program = Program.newBuilder()
                .setName("part.json")
                .setContent(ByteString.copyFromUtf8("{\n\"degree\": ]"))
                .build();
        var request = request(Job.newBuilder().setProgram(program), 10);
        Plan plan = finished(create(request));

        assertThat(plan.getState()).isEqualTo(PlanState.PLAN_STATE_FAILED);
        assertThat(plan.getFailure().getCode()).isEqualTo(Code.INVALID_ARGUMENT.value());
        assertThat(plan.getFailure().getReason()).isEqualTo("INVALID_INPUT");
        assertThat(plan.getFailure().getField()).isEqualTo("job.program.content");
        assertThat(assertRefused(Code.FAILED_PRECONDITION, "PLAN_FAILED", () -> read(segmentsOf(plan.getId()))))
                .contains("part.json: line 2");

        delete(plan.getId());
        assertThat(plans().createPlan(request.build()).getAlreadyExisted()).isFalse();
    }

    @Test
    void aPlanPastALimitFailsByItsName() {
        Plan endless = finished(create(request(job(line(0, 1000)), 0.001).setPeriodS(1e-6)));
        Plan large = finished(create(request(strokes(25_000), 500)));

        assertThat(endless.getFailure().getReason()).isEqualTo("LIMIT_EXCEEDED");
        assertThat(endless.getFailure().getMessage()).contains(Limits.MAX_STORED_TICKS);
        assertThat(large.getFailure().getMessage()).contains(Limits.MAX_STORED_MIB);
        assertThat(database.count("plan_parts WHERE plan_id = '" + large.getId() + "'"))
                .isZero();
    }

    @Test
    void aFailedPlanIsComputedAgainOnlyUnderBetterConditions() {
        var request = request(job(line(0, 999)), 0.001).setPeriodS(1e-6).build();
        String id = finished(create(request.toBuilder())).getId();
        assertThat(plans().createPlan(request).getRequeued()).isFalse();
        // The limit on ticks was higher then.
        setConditions(id, "replace(conditions, ' 500000000 ', ' 600000000 ')");
        assertThat(plans().createPlan(request).getRequeued()).isFalse();

        for (String then : List.of("replace(conditions, ' 600000000 ', ' 400000000 ')", "'0' || conditions", "NULL")) {
            setConditions(id, then);
            assertThat(plans().createPlan(request).getRequeued()).as(then).isTrue();
            assertThat(finished(id).getFailure().getReason()).isEqualTo("LIMIT_EXCEEDED");
            assertThat(plans().createPlan(request).getRequeued()).isFalse();
        }
    }

    private static void setConditions(String id, String value) {
        database.execute("UPDATE plans SET conditions = " + value + " WHERE id = '" + id + "'");
    }

    @Test
    void aPlanTellsItsJobAndIsFoundByFilters() {
        var request = request(job(line(0, 33)), 11).putLabels("cell", "told");
        String id = ready(request.clone().setFileName("part.nc").setMachineName("mill 2"));
        String other =
                ready(request(job(line(0, 34)), 11).putLabels("cell", "told").putLabels("shift", "2"));
        Plan plan = get(id);

        assertThat(create(request)).isEqualTo(id);
        assertThat(plan.getJobSummary().getFileName()).isEqualTo("part.nc");
        assertThat(plan.getJobSummary().getMachineName()).isEqualTo("mill 2");
        assertThat(plan.getJobSummary().getFitOptions().getTolerance()).isEqualTo(0.0005);
        assertThat(plan.getDurationS()).isBetween(2.999, 3.001);
        assertThat(plan.getSegmentBytes())
                .isEqualTo(read(segmentsOf(id).setSegmentVersion(2)).stream()
                        .mapToLong(segment -> segment.getData().size())
                        .sum());

        var told = ListPlansRequest.newBuilder().putLabels("cell", "told").setPageSize(1);
        assertThat(listed(told.clone())).containsExactlyInAnyOrder(id, other);
        assertThat(listed(told.clone().putLabels("shift", "2").addStates(PlanState.PLAN_STATE_READY)))
                .containsExactly(other);
        assertThat(listed(told.clone().addStates(PlanState.PLAN_STATE_FAILED))).isEmpty();
        assertThat(listed(ListPlansRequest.newBuilder().setIdPrefix(id.substring(0, 9))))
                .containsExactly(id);
        assertInvalid("id_prefix", () -> listed(told.clone().setIdPrefix("%")));
        assertInvalid("states", () -> listed(told.clone().addStatesValue(99)));
    }

    private static List<String> listed(ListPlansRequest.Builder request) {
        List<String> ids = new ArrayList<>();
        do {
            ListPlansResponse page = plans().listPlans(request.build());
            assertThat(page.getFiltered()).isTrue();
            page.getPlansList().forEach(plan -> ids.add(plan.getId()));
            request.setPageToken(page.getNextPageToken());
        } while (!request.getPageToken().isEmpty());
        return ids;
    }

    @Test
    void readingAPlanWithdrawsRetentionsNotice() {
        String id = ready(request(job(line(0, 35)), 11));
        database.execute("UPDATE plans SET noticed_ms = 1 WHERE id = '" + id + "'");

        assertThat(read(segmentsOf(id))).isNotEmpty();
        patiently()
                .until(() ->
                        database.count("plans WHERE noticed_ms IS NULL AND used_ms > 0 AND id = '" + id + "'") == 1);
    }

    @Test
    void badRequestsAreRefusedAndNotStored() {
        long stored = database.count("plans");
        var good = request(job(line(0, 1)), 1);

        assertInvalid("job.toolpath", () -> create(good.clone().clearJob()));
        assertInvalid("job.toolpath.blocks[0].curve", () -> create(good.clone().setJob(job(line(0, Double.NaN)))));
        assertInvalid(
                "job.program.content",
                () -> create(good.clone().setJob(Job.newBuilder().setProgram(Program.getDefaultInstance()))));
        assertInvalid("feed", () -> create(good.clone().clearFeed()));
        assertInvalid("period_s", () -> create(good.clone().setPeriodS(0)));
        assertInvalid("display_name", () -> create(good.clone().setDisplayName("a\nb")));
        assertInvalid("display_name", () -> create(good.clone().setDisplayName("a".repeat(257))));
        assertInvalid("labels", () -> create(good.clone().putLabels("a b", "")));
        assertInvalid("labels[\"a\"]", () -> create(good.clone().putLabels("a", "\0")));
        assertInvalid("plan_id", () -> get("7"));
        assertInvalid("plan_id", () -> finished(""));
        assertInvalid(
                "page_size",
                () -> plans().listPlans(
                                ListPlansRequest.newBuilder().setPageSize(-1).build()));
        assertInvalid(
                "page_token",
                () -> plans().listPlans(
                                ListPlansRequest.newBuilder().setPageToken("?").build()));
        assertThat(database.count("plans")).isEqualTo(stored);
    }

    @Test
    void pagesListEveryPlanOnceAndStayUnderAMebibyte() {
        var request = request(job(line(0, 1)), 1);
        for (int i = 0; i < 64; i++) {
            request.putLabels("key" + i, "𝄞".repeat(256));
        }
        List<String> ids = new ArrayList<>();
        for (int i = 0; i < 17; i++) {
            ids.add(create(request.setFeed(Requests.constant(100 + i))));
        }

        for (int pageSize : new int[] {3, 500}) {
            List<Plan> listed = new ArrayList<>();
            var next = ListPlansRequest.newBuilder().setPageSize(pageSize);
            do {
                ListPlansResponse page = plans().listPlans(next.build());
                assertThat(page.getPlansCount()).isBetween(1, pageSize);
                assertThat(page.getSerializedSize()).isLessThan(1 << 20);
                listed.addAll(page.getPlansList());
                next.setPageToken(page.getNextPageToken());
            } while (!next.getPageToken().isEmpty());

            assertThat(listed)
                    .noneMatch(Plan::hasHeader)
                    .extracting(Plan::getId)
                    .doesNotHaveDuplicates()
                    .containsAll(ids);
            assertThat(listed)
                    .extracting(plan -> -plan.getCreateTime().getSeconds())
                    .isSorted();
        }
        ids.forEach(PlanServer::delete);
    }
}
