package dev.evenfeed.service.jobs;

import dev.evenfeed.api.PlanningMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.live.BoundsSurvey;
import dev.evenfeed.core.live.LiveLimits;
import dev.evenfeed.core.parts.PartChain;
import dev.evenfeed.core.parts.PartMotion;
import dev.evenfeed.core.playback.Offset;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.v1.LimitUse;
import dev.evenfeed.v1.StreamHeader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A job's segments of version 2 in order, from the results of its parts, and after the last of them its header. */
@Internal
public final class PartAssembly implements Iterator<Segment> {
    private final PartedJob job;
    private final JobRunner.Order order;
    private final JobOutline outline;
    private final PartedJob.Results results;
    private final Work work;
    private final double periodS;
    private final HeaderSum sum;
    private final Iterator<Segment> segments;
    private final @Nullable Planning planning;
    private int taken;

    /** For how long the next part of a feed without a machine has been under way at its first tick. */
    private double startedS;

    private @Nullable PartSummary current;
    private double programmedS;
    private double cornerLossS;

    private record Planning(long tickCount, LiveLimits live, PlanningSum sum) {}

    PartAssembly(
            PartedJob job,
            JobRunner.Order order,
            JobOutline outline,
            PartedJob.Results results,
            long planTag,
            Work work) {
        this.job = job;
        this.order = order;
        this.outline = outline;
        this.results = results;
        this.work = work;
        periodS = order.period().seconds();
        sum = new HeaderSum(outline);
        planning = order.machine().isPresent() ? planning() : null;
        Iterator<PartMotion> parts = new Iterator<>() {
            @Override
            public boolean hasNext() {
                return taken < outline.partCount();
            }

            @Override
            public PartMotion next() {
                return take();
            }
        };
        PartChain chain = new PartChain(parts, planTag, this::place);
        segments = planning == null ? chain : new BoundsSurvey(chain, planning.live);
    }

    /** Known from the start only for a planned feed. */
    public OptionalLong tickCount() {
        return planning == null ? OptionalLong.empty() : OptionalLong.of(planning.tickCount);
    }

    @Override
    public boolean hasNext() {
        return segments.hasNext();
    }

    @Override
    public Segment next() {
        work.checkCancelled();
        Segment segment = segments.next();
        segment.events().forEach(sum::count);
        return segment;
    }

    public StreamHeader header() {
        if (hasNext()) {
            throw new IllegalStateException("the header follows the last segment");
        }
        StreamHeader.Builder header = sum.result().setPeriodS(periodS);
        if (planning != null) {
            double cycleS = (double) (planning.tickCount - 1) * periodS;
            header.setDurationS(cycleS)
                    .setPlanningReport(planning.sum.result())
                    .setLiveControl(JobMotion.liveControl(order.machine().orElseThrow(), planning.live))
                    .mergeFitReport(JobMotion.planningOptions(order));
            if (!order.job().hasSmoothing()) {
                CornerAdvice.of(cycleS, programmedS, cornerLossS).ifPresent(header::addWarnings);
            }
        }
        return header.build();
    }

    /** The first segment says how long a hold can take anywhere, so the peaks of all parts come first. */
    private Planning planning() {
        long tickCount = 0;
        List<LimitUse> uses = new ArrayList<>();
        for (int index = 0; index < outline.partCount(); index++) {
            work.checkCancelled();
            StreamHeader part = PartSummary.parse(results.summary(index)).header();
            tickCount += part.getTickCount();
            uses.addAll(part.getPlanningReport().getLimitUsesList());
        }
        LiveLimits live = new LiveLimits(
                order.machine().orElseThrow(),
                order.maxOverride(),
                order.period(),
                (limit, axis) -> PlanningMapper.peak(uses, limit, axis));
        return new Planning(tickCount, live, new PlanningSum((double) (tickCount - 1) * periodS));
    }

    private PartMotion take() {
        work.report((double) taken / outline.partCount());
        int index = taken++;
        if (planning != null) {
            current = PartSummary.parse(results.summary(index));
            return PartMotion.parse(results.motion(index).toByteArray());
        }
        PartStages.Moved moved = work.lending(
                lent -> job.stages(outline, results.motion(index), lent).follow(order, startedS));
        current = moved.summary();
        startedS +=
                (double) moved.motion().toTick() * periodS - current.header().getDurationS();
        return moved.motion();
    }

    private void place(Offset offset) {
        PartSummary part = Objects.requireNonNull(current);
        sum.add(part.header());
        programmedS += part.programmedS();
        cornerLossS += part.cornerLossS();
        if (planning != null) {
            planning.sum.add(part.header().getPlanningReport(), (double) offset.ticks() * periodS, offset.distanceMm());
        }
    }
}
