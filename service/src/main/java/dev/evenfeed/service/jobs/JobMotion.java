package dev.evenfeed.service.jobs;

import dev.evenfeed.api.ComparisonMapper;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.baseline.Outcome;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.events.Events;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.live.BoundsSurvey;
import dev.evenfeed.core.live.LiveLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentPacker;
import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.LiveControl;
import dev.evenfeed.v1.PlanningReport;
import dev.evenfeed.v1.StreamHeader;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * All that playback needs of a job, and its reports.
 *
 * @param jobReport the part of the fit's report that the fit cannot tell: which of the job's options were applied
 * @param options those that the fit really had
 * @param machine with its true limits, if the feed was planned
 * @param maxOverride how many times as fast the motion can be played within those limits
 * @param live what bounds a change of the override, if the feed was planned
 */
@Internal
public record JobMotion(
        FittedToolpath fitted,
        FitReport jobReport,
        List<String> warnings,
        FitOptions options,
        FeedProfile profile,
        Period period,
        Optional<PlanningReport> planning,
        List<Event> events,
        Optional<Machine> machine,
        double maxOverride,
        Optional<LiveLimits> live) {
    static JobMotion asGiven(JobRunner.Order order, JobFit fit, FeedProfile profile, List<String> jumps) {
        return new JobMotion(
                fit.fitted(),
                fit.report(),
                fit.warnings(jumps),
                order.options(),
                profile,
                order.period(),
                Optional.empty(),
                Events.of(fit.fitted(), profile, order.period()),
                Optional.empty(),
                1,
                Optional.empty());
    }

    static JobMotion planned(JobRunner.Order order, JobFit fit, PlannedFeed planned, PlanningReport planning) {
        FitReport.Builder report = fit.report().toBuilder().mergeFrom(planningOptions(order));
        Optional<String> advice = order.job().hasSmoothing()
                ? Optional.empty()
                : CornerAdvice.of(planned.cycleTimeS(), planned.programmedTimeS(), planned.cornerLossS());
        return new JobMotion(
                fit.fitted(),
                report.build(),
                fit.warnings(advice.stream().toList()),
                order.options(),
                planned.profile(),
                order.period(),
                Optional.of(planning),
                Events.of(fit.fitted(), planned.profile(), order.period()),
                order.machine(),
                order.maxOverride(),
                order.machine()
                        .map(machine -> new LiveLimits(machine, order.maxOverride(), order.period(), planned.uses())));
    }

    /** The fields of the fit's report that confirm a planned feed's options. */
    static FitReport planningOptions(JobRunner.Order order) {
        FitReport.Builder report = FitReport.newBuilder()
                .setUsesTravelLimits(order.machine().orElseThrow().hasTravelLimits());
        return (order.hasMaxOverride() ? report.setMaxOverride(order.maxOverride()) : report).build();
    }

    static LiveControl liveControl(Machine machine, LiveLimits limits) {
        return LiveControl.newBuilder()
                .setMaxOverride(limits.clock().maxOverride())
                .setOverrideAllowance(machine.overrideAllowance())
                .setBrakingTickCount(limits.clock().brakingTicks())
                .build();
    }

    public Player newPlayer() {
        return Player.of(fitted, profile, period);
    }

    /** The whole motion in version 2, each segment made when it is asked for. They have yet to be cut to a size. */
    public Iterator<Segment> segments(long planTag) {
        Iterator<Segment> packed = new SegmentPacker(fitted, profile, period, events, planTag);
        return live.isPresent() ? new BoundsSurvey(packed, live.get()) : packed;
    }

    public StreamHeader header(Player player) {
        var header = PointMapper.header(fitted, options, profile, period, player).toBuilder();
        header.addAllWarnings(warnings);
        header.mergeFitReport(jobReport);
        header.getEventTotalsBuilder()
                .setEventCount(events.size())
                .setWaitingCount(events.stream().filter(Event::waits).count())
                .setHandoverCount(events.stream().filter(Event::handover).count());
        live.ifPresent(limits -> header.setLiveControl(liveControl(machine.orElseThrow(), limits)));
        planning.ifPresent(header::setPlanningReport);
        return header.build();
    }

    public CompareMethodsResponse comparison(List<Outcome> outcomes) {
        var response = ComparisonMapper.response(fitted, options, profile, period, outcomes).toBuilder();
        response.addAllWarnings(warnings);
        response.mergeFitReport(jobReport);
        planning.ifPresent(response::setPlanningReport);
        return response.build();
    }
}
