package dev.evenfeed.core.planning;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.FeedState;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans one part of a long toolpath, so that it meets its neighbours at speed without knowing their plans.
 *
 * <p>Two neighbours share a short <i>bridge</i> of the path. Both plan it alone, from rest to rest, and so get the same bits;
 * the one hands over to the other on a tick in its middle. Each also plans its own body with both bridges, and {@link Splice}s
 * that to the bridge's motion in its own half. If no splice passes, it stops where the bridge ends.
 */
@Internal
public final class PartPlanner {
    /**
     * A part's motion along its bridges and body.
     *
     * @param feed its report covers the part's own ticks
     * @param fromTick the first of those
     * @param toTick the first after them
     * @param fromJoint the first of the joints whose notes are its own; joint n is where block n starts
     * @param toJoint the first after them
     */
    public record Planned(
            FittedToolpath path, PlannedFeed feed, long fromTick, long toTick, int fromJoint, int toJoint) {}

    /** A plan of some of the part's blocks, in the part's distances. */
    private record Stage(PlannedFeed feed, Track track, List<Double> stopsMm) {}

    /** A bridge, with the tick on which it is handed over, and there its distance and the next joint. */
    private record Bridge(Stage stage, long tick, double distanceMm, int joint) {}

    private final FeedPlanner planner;
    private final Feed ceiling;
    private final Work work;
    private final Route route;
    private final double periodS;

    private PartPlanner(FeedPlanner planner, FittedToolpath path, Feed ceiling, Work work) {
        this.planner = planner;
        this.ceiling = ceiling;
        this.work = work;
        route = planner.route(path, ceiling, false, work);
        periodS = route.channels.periodS;
    }

    /** As {@link FeedPlanner#plan}. The first part has no bridge before it, and the last none after it. */
    public static Planned plan(
            FeedPlanner planner,
            @Nullable FittedToolpath before,
            FittedToolpath body,
            @Nullable FittedToolpath after,
            Feed ceiling,
            Work work) {
        return new PartPlanner(planner, join(before, body, after), ceiling, work).plan(before, body, after);
    }

    private Planned plan(@Nullable FittedToolpath before, FittedToolpath body, @Nullable FittedToolpath after) {
        int bodyFrom = before == null ? 0 : before.blocks().size();
        int bodyTo = bodyFrom + body.blocks().size();
        Bridge entry = before == null ? null : bridge(before, 0);
        Bridge exit = after == null ? null : bridge(after, bodyTo);
        FittedToolpath ownBefore = before;
        FittedToolpath ownAfter = after;
        Stage own = stage(route, 0, work);
        while (true) {
            Optional<Splice> in = entry == null || ownBefore == null
                    ? Optional.empty()
                    : Splice.between(
                            route, entry.stage.track, own.track, entry.distanceMm, route.path.startMm(bodyFrom), false);
            Optional<Splice> out = exit == null || ownAfter == null
                    ? Optional.empty()
                    : Splice.between(
                            route, own.track, exit.stage.track, route.path.startMm(bodyTo), exit.distanceMm, true);
            if (in.isPresent() == (ownBefore != null) && out.isPresent() == (ownAfter != null)) {
                return assemble(entry, in, own, out, exit);
            }
            ownBefore = in.isPresent() ? ownBefore : null;
            ownAfter = out.isPresent() ? ownAfter : null;
            own = stage(join(ownBefore, body, ownAfter), ownBefore == null ? bodyFrom : 0);
        }
    }

    private static FittedToolpath join(
            @Nullable FittedToolpath before, FittedToolpath body, @Nullable FittedToolpath after) {
        return FittedToolpath.join(
                Stream.of(before, body, after).filter(Objects::nonNull).toList());
    }

    private Stage stage(FittedToolpath path, int firstBlock) {
        Work quiet = work.reportingTo(fraction -> {});
        return stage(planner.route(path, ceiling, false, quiet), firstBlock, quiet);
    }

    private Stage stage(Route own, int firstBlock, Work stageWork) {
        PlannedFeed feed = planner.plan(own, stageWork);
        double[] starts = blockStarts(own.path);
        // By way of the block, so that a stop on a joint stays exactly on it.
        DoubleUnaryOperator place = distanceMm -> {
            int block = Numbers.floorIndex(starts, 0, starts.length, distanceMm);
            return firstBlock == 0 ? distanceMm : route.path.startMm(firstBlock + block) + (distanceMm - starts[block]);
        };
        return new Stage(
                feed,
                new Track(feed.profile(), place),
                Arrays.stream(feed.stopsMm()).map(place).boxed().toList());
    }

    /** The handover is chosen in the bridge's own distances, which both neighbours have alike. */
    private Bridge bridge(FittedToolpath path, int firstBlock) {
        Stage stage = stage(path, firstBlock);
        Track own = new Track(stage.feed.profile(), distanceMm -> distanceMm);
        long tick = Math.max(1, (long) (own.leaving(path.lengthMm() / 2).timeS() / periodS));
        double timeS = (double) tick * periodS;
        double[] starts = blockStarts(path);
        int passed =
                Numbers.floorIndex(starts, 0, starts.length - 1, own.at(timeS).distanceMm());
        return new Bridge(stage, tick, stage.track.at(timeS).distanceMm(), firstBlock + passed + 1);
    }

    private static double[] blockStarts(FittedToolpath path) {
        return IntStream.rangeClosed(0, path.blocks().size())
                .mapToDouble(path::startMm)
                .toArray();
    }

    private Planned assemble(
            @Nullable Bridge entry, Optional<Splice> in, Stage own, Optional<Splice> out, @Nullable Bridge exit) {
        Chain chain = new Chain(entry == null ? own : entry.stage);
        if (entry != null) {
            chain.changeTo(own, in);
        }
        if (exit != null) {
            chain.changeTo(exit.stage, out);
        }
        FeedProfile profile = chain.finish();
        long fromTick = entry == null ? 0 : entry.tick;
        long toTick = exit == null ? profile.tickCount(route.period) : exit.tick + chain.delayTicks;
        double fromMm = entry == null ? 0 : entry.distanceMm;
        double toMm = exit == null ? route.path.lengthMm() : exit.distanceMm;
        double[] stops = chain.stopsMm
                .build()
                .filter(stop -> stop > fromMm && stop <= toMm)
                .toArray();
        PlanTally tally = measure(profile, fromTick, exit == null ? toTick - 1 : toTick, exit == null);
        double share = (toMm - fromMm) / own.feed.profile().lengthMm();
        CornerLoss loss = new CornerLoss(share * own.feed.programmedTimeS(), share * own.feed.cornerLossS());
        double ownS = (double) (toTick - fromTick - (exit == null ? 1 : 0)) * periodS;
        return new Planned(
                route.path,
                new PlannedFeed(profile, ownS, stops, tally.uses(), tally.bindings(), loss),
                fromTick,
                toTick,
                entry == null ? 0 : entry.joint,
                exit == null ? route.path.blocks().size() + 1 : exit.joint);
    }

    /** Reads the ticks after {@code fromTick}, with those before it for their differences, so no seam goes unmeasured. */
    private PlanTally measure(FeedProfile profile, long fromTick, long lastTick, boolean settles) {
        long firstTick = Math.max(0, fromTick - LimitMonitor.SETTLING_TICKS);
        LimitMonitor monitor = new LimitMonitor(route, profile, firstTick, lastTick);
        while (monitor.tick() < fromTick) {
            monitor.next();
        }
        PlanTally tally = new PlanTally(monitor, lastTick, periodS);
        while ((settles || monitor.tick() < lastTick) && monitor.next()) {
            if (monitor.tick() % FeedPlanner.TICKS_BETWEEN_CHECKS == 0) {
                work.checkCancelled();
            }
            int highest = tally.add();
            if (!(monitor.uses[highest] <= FeedPlanner.ACCEPTED_USE)) {
                throw monitor.failsFromRounding(highest);
            }
            tally.skipRest();
        }
        return tally;
    }

    /** Stages one after the other, on the clock of the first. */
    private final class Chain {
        final DoubleStream.Builder stopsMm = DoubleStream.builder();
        private final Motion motion = new Motion(0);
        private Stage stage;
        private double fromS = Double.NEGATIVE_INFINITY;
        private double fromMm = Double.NEGATIVE_INFINITY;
        long delayTicks;

        Chain(Stage first) {
            stage = first;
        }

        void changeTo(Stage next, Optional<Splice> atSpeed) {
            Splice splice = atSpeed.orElseGet(() -> Splice.atRest(stage.track, periodS));
            List<FeedState> states = splice.states();
            follow(splice.startS(), states.get(0).distanceMm());
            states.forEach(state -> motion.add(state.delayedBy((double) delayTicks * periodS)));
            fromS = splice.joinS(periodS);
            fromMm = states.get(states.size() - 1).distanceMm();
            if (atSpeed.isEmpty()) {
                stopsMm.add(fromMm);
                fromS = Double.NEGATIVE_INFINITY;
            }
            delayTicks += splice.delayTicks();
            stage = next;
        }

        FeedProfile finish() {
            follow(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
            FeedProfile.Builder profile = new FeedProfile.Builder();
            motion.appendTo(profile, 0, periodS);
            return profile.build((double) motion.periods(periodS) * periodS, route.path.lengthMm(), 0);
        }

        private void follow(double toS, double toMm) {
            stage.track.copyTo(motion, fromS, toS, (double) delayTicks * periodS);
            stage.stopsMm.stream().filter(stop -> stop > fromMm && stop < toMm).forEach(stopsMm::add);
        }
    }
}
