package dev.evenfeed.service.plans;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import com.google.protobuf.Timestamp;
import dev.evenfeed.api.IgnoredOptions;
import dev.evenfeed.api.MachineMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.store.CorruptPlanException;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanFailure;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.StreamHeader;
import io.grpc.Status;
import java.time.Instant;
import java.util.Optional;

/**
 * What a stored plan's blobs mean. The description is a {@code Plan} with only a name, labels, a summary and the options
 * that an older server would ignore, the request a {@code CreatePlanRequest}, and the outcome a
 * {@code StreamHeader} or a {@code PlanFailure}.
 */
@Internal
public final class PlanMapper {
    private PlanMapper() {}

    public static ByteString description(CreatePlanRequest request) {
        Plan.Builder plan =
                Plan.newBuilder().setDisplayName(request.getDisplayName()).putAllLabels(request.getLabelsMap());
        if (request.getJob().hasSmoothing()) {
            plan.setSmoothing(request.getJob().getSmoothing());
        }
        return plan.setJobSummary(JobSummaries.of(request))
                .setUsesSetup(request.getJob().getProgram().hasSetup())
                .setUsesTravelLimits(MachineMapper.hasTravelLimits(request.getFeed()))
                .build()
                .toByteString();
    }

    public static Plan toMessage(StoredPlan stored) {
        Plan.Builder plan = identity(stored).mergeFrom(parse(Plan.parser(), stored.description(), stored.id()));
        return switch (stored.state()) {
            case QUEUED -> plan.setState(PlanState.PLAN_STATE_QUEUED).build();
            case RUNNING ->
                plan.setState(PlanState.PLAN_STATE_RUNNING)
                        .setProgress(PlanComputation.progress(stored))
                        .build();
            case READY -> {
                StreamHeader header = header(stored);
                Optional<String> ignored = IgnoredOptions.of(plan, header.getFitReport());
                if (ignored.isPresent()) {
                    yield failed(plan, computedWithout(ignored.get()));
                }
                yield plan.setState(PlanState.PLAN_STATE_READY)
                        .setHeader(header)
                        .setTickCount(header.getTickCount())
                        .setDurationS(header.getDurationS())
                        .setSegmentBytes(stored.segmentBytes())
                        .build();
            }
            case FAILED -> failed(plan, parse(PlanFailure.parser(), stored.outcome(), stored.id()));
            case ABANDONED -> failed(plan, abandonment(stored));
            case CORRUPT ->
                failed(
                        plan,
                        damage(new CorruptPlanException(stored.id(), "its request, or the work on it, is damaged")));
        };
    }

    /** A damaged plan is listed as failed, so that it hides no other and can be found and deleted. */
    public static Plan toListEntry(StoredPlan stored) {
        try {
            return toMessage(stored).toBuilder().clearHeader().build();
        } catch (CorruptPlanException e) {
            return failed(identity(stored), damage(e));
        }
    }

    private static StreamHeader header(StoredPlan ready) {
        return parse(StreamHeader.parser(), ready.outcome(), ready.id());
    }

    public static <T> T parse(Parser<T> parser, ByteString bytes, String id) {
        try {
            return parser.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            throw new CorruptPlanException(id, "a stored message cannot be read");
        }
    }

    private static Plan.Builder identity(StoredPlan stored) {
        Instant time = stored.createTime();
        return Plan.newBuilder()
                .setId(stored.id())
                .setPinned(stored.isPinned())
                .setCreateTime(
                        Timestamp.newBuilder().setSeconds(time.getEpochSecond()).setNanos(time.getNano()));
    }

    private static Plan failed(Plan.Builder plan, PlanFailure failure) {
        return plan.setState(PlanState.PLAN_STATE_FAILED).setFailure(failure).build();
    }

    /** During a rolling upgrade, a replica that knows nothing of an option may take the plan from the queue. */
    private static PlanFailure computedWithout(String option) {
        return PlanFailure.newBuilder()
                .setCode(Status.Code.ABORTED.value())
                .setReason("PLAN_ABANDONED")
                .setMessage("a server that is too old for " + option
                        + " computed it without; upgrade every replica, then delete the plan and create it again")
                .build();
    }

    private static PlanFailure damage(CorruptPlanException corrupt) {
        return RefusedException.of(corrupt).orElseThrow().toPlanFailure();
    }

    private static PlanFailure abandonment(StoredPlan stored) {
        return PlanFailure.newBuilder()
                .setCode(Status.Code.ABORTED.value())
                .setReason("PLAN_ABANDONED")
                .setMessage("the worker died or broke down in each of " + stored.attemptCount()
                        + " attempts; see the server's log, and check that its heap is large enough for the job")
                .build();
    }
}
