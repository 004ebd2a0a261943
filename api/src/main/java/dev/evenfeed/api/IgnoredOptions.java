package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanOrBuilder;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import io.grpc.Status;
import java.util.Optional;

/** A server skips the fields that it does not know. Its answer shows that, and is refused. */
@Internal
public final class IgnoredOptions {
    private IgnoredOptions() {}

    /** An option of a plan that the server which computed it has ignored. */
    public static Optional<String> of(PlanOrBuilder plan, FitReport report) {
        if (plan.hasSmoothing() && !report.hasSmoothing()) {
            return Optional.of("smoothing");
        }
        if (plan.getUsesTravelLimits() && !report.getUsesTravelLimits()) {
            return Optional.of("travel limits");
        }
        if (plan.getJobSummary().hasFromLine() && !report.hasRestart()) {
            return Optional.of("a restart");
        }
        if (plan.getJobSummary().hasMaxOverride() && !report.hasMaxOverride()) {
            return Optional.of("room for an override");
        }
        return plan.getUsesSetup() && !report.getUsesSetup() ? Optional.of("a setup") : Optional.empty();
    }

    static void check(Job job, Feed feed, FitReport report) {
        if (MachineMapper.hasTravelLimits(feed) && !report.getUsesTravelLimits()) {
            throw tooOld("a limit of travel", "");
        }
        if (job.getProgram().hasSetup() && !report.getUsesSetup()) {
            throw tooOld("a setup", "");
        }
        if (job.hasSmoothing() && !report.hasSmoothing()) {
            throw tooOld("smoothing", "");
        }
        if (job.hasFromLine() && !report.hasRestart()) {
            throw tooOld("a restart", "");
        }
        if (feed.getPlanned().hasMaxOverride() && !report.hasMaxOverride()) {
            throw tooOld("room for an override", "");
        }
    }

    static void check(StreamPointsRequest request, StreamHeader header) {
        check(request.getJob(), request.getFeed(), header.getFitReport());
        boolean onlyPoints = request.getContent() == StreamContent.STREAM_CONTENT_UNSPECIFIED
                || request.getContent() == StreamContent.STREAM_CONTENT_POINTS;
        if (!onlyPoints && !header.hasEventTotals()) {
            throw new EvenfeedException(
                    request.hasPlanId()
                            ? planWithoutEvents()
                            : tooOld("a stream of events or segments", "").status());
        }
    }

    /** The answer does not show which of the two is too old. */
    static Status planWithoutEvents() {
        return Status.FAILED_PRECONDITION.withDescription(
                "the plan comes without its events, since the server is too old for them or an older release computed"
                        + " it; upgrade the server, then delete the plan and create it again");
    }

    static void check(FitToolpathRequest request, FitToolpathResponse response) {
        check(request.getJob(), Feed.getDefaultInstance(), response.getReport());
        if (request.getNcOutput().hasClearanceZMm() && !response.getNcOutput().hasClearanceZMm()) {
            throw tooOld("a clearance height", "");
        }
        if (request.getNcOutput().getOmitMaps() && !response.getNcOutput().getOmitMaps()) {
            throw tooOld("leaving out the maps", "");
        }
    }

    static void check(RenderReportRequest request, RenderReportResponse response) {
        check(request.getJob(), request.getFeed(), response.getFitReport());
        if (response.getComparedCount() < request.getComparedTolerancesMmCount()) {
            throw tooOld("a comparison of tolerances", "");
        }
    }

    static void check(CreatePlanRequest request, Plan plan) {
        if (MachineMapper.hasTravelLimits(request.getFeed()) && !plan.getUsesTravelLimits()) {
            throw tooOld("a limit of travel", "; its plan " + plan.getId() + " may leave the travel");
        }
        if (request.getJob().getProgram().hasSetup() && !plan.getUsesSetup()) {
            throw tooOld("a setup", "; its plan " + plan.getId() + " is not in machine coordinates");
        }
        if (request.getJob().hasSmoothing() && !plan.hasSmoothing()) {
            throw tooOld("smoothing", "; its plan " + plan.getId() + " is of the path as programmed");
        }
        if (request.getJob().hasFromLine() && !plan.getJobSummary().hasFromLine()) {
            throw tooOld("a restart", "; its plan " + plan.getId() + " starts at the first line");
        }
        if (request.getFeed().getPlanned().hasMaxOverride()
                && !plan.getJobSummary().hasMaxOverride()) {
            throw tooOld("room for an override", "; its plan " + plan.getId() + " keeps the limits only up to 100 %");
        }
    }

    static void check(ListPlansRequest request, ListPlansResponse page) {
        if (page.getFiltered()) {
            return;
        }
        if (request.getLabelsCount() > 0 || request.getStatesCount() > 0) {
            throw tooOld("a filter of plans", "");
        }
        if (!request.getIdPrefix().isEmpty()) {
            throw tooOld("a prefix of an id", "");
        }
    }

    private static EvenfeedException tooOld(String option, String consequence) {
        return new EvenfeedException(Status.UNIMPLEMENTED.withDescription(
                "the server is too old for " + option + ", and has ignored it" + consequence + "; upgrade the server"));
    }
}
