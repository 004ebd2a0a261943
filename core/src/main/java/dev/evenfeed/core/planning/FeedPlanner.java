package dev.evenfeed.core.planning;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.LegPlanner.PlannedLeg;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** Plans the fastest feed that a machine's limits allow, looking ahead over the whole toolpath. Immutable. */
public final class FeedPlanner {
    /** More than a day at a millisecond. */
    public static final long DEFAULT_MAX_TICK_COUNT = 100_000_000;

    static final int TICKS_BETWEEN_CHECKS = 1 << 16;

    /** The promise is 1.001, and whoever checks it rounds too. */
    static final double ACCEPTED_USE = 1.0009;

    /** An estimate of the heap for the route, whose cells follow the maps' spans. */
    private static final int BYTES_PER_COEFFICIENT = 200;

    private final Machine machine;
    private final Period period;
    private final long maxTickCount;

    private FeedPlanner(Machine machine, Period period, long maxTickCount) {
        this.machine = machine;
        this.period = period;
        this.maxTickCount = maxTickCount;
    }

    public static FeedPlanner of(Machine machine, Period period) {
        return new FeedPlanner(machine, period, DEFAULT_MAX_TICK_COUNT);
    }

    /** Caps a plan's ticks, and with them the work of planning, which plays every one. */
    public FeedPlanner withMaxTickCount(long count) {
        if (count < 1) {
            throw new InvalidInputException("max_tick_count", count + " is not positive");
        }
        return new FeedPlanner(machine, period, count);
    }

    /**
     * Returns a profile from rest to rest on whose points every limit has been measured to hold within 0.1 %. The tool
     * stops on a tick at each cusp, stall and sharp corner. The result has the same bits however {@code work} runs.
     *
     * @param path best fitted with options that {@link Machine#tighten} has seen
     * @param ceiling the feed not to exceed; it does not apply to rapid blocks unless it names a rapid feed
     * @throws InvalidInputException if a limit is missing or cannot be kept, or the path leaves the travel; its field
     *     then starts with {@code machine}
     * @throws LimitExceededException if the plan has too many ticks
     */
    public PlannedFeed plan(FittedToolpath path, Feed ceiling, Work work) {
        return plan(route(path, ceiling, true, work), work);
    }

    Route route(FittedToolpath path, Feed ceiling, boolean isWhole, Work work) {
        TravelCheck.require(path.toolpath(), machine, work);
        work.reserve((long) BYTES_PER_COEFFICIENT * path.coefficientCount());
        return new Route(path, ceiling, machine, period, isWhole);
    }

    PlannedFeed plan(Route route, Work work) {
        requireTicks(route.leastDurationS() / period.seconds());
        List<PlannedLeg> legs = planLegs(route, work);

        // Each leg passed with rest on both sides. Where two meet and do not pass, that rest is put between them.
        BitSet settled = new BitSet();
        while (true) {
            long[] firstTicks = schedule(route, legs, settled);
            FeedProfile profile = assemble(route, legs, firstTicks);
            long lastTick = profile.tickCount(period) - 1;
            requireTicks((double) lastTick);
            LimitMonitor monitor = new LimitMonitor(route, profile, 0, lastTick);
            PlanTally tally = new PlanTally(monitor, lastTick, period.seconds());
            BitSet settling = (BitSet) settled.clone();
            int leg = 0;
            while (monitor.next()) {
                if (monitor.tick() % TICKS_BETWEEN_CHECKS == 0) {
                    work.checkCancelled();
                }
                while (leg + 1 < legs.size() && firstTicks[leg + 1] < monitor.tick()) {
                    leg++;
                }
                int highest = tally.add();
                if (!(monitor.uses[highest] <= ACCEPTED_USE)) {
                    if (leg == 0
                            || settled.get(leg)
                            || monitor.tick() > firstTicks[leg] + LimitMonitor.SETTLING_TICKS + 1) {
                        throw monitor.failsFromRounding(highest);
                    }
                    settling.set(leg);
                }
                tally.skipRest();
            }
            if (settling.equals(settled)) {
                double[] stops = legs.stream()
                        .skip(1)
                        .map(PlannedLeg::leg)
                        .mapToDouble(route::start)
                        .toArray();
                return new PlannedFeed(
                        profile,
                        (double) lastTick * period.seconds(),
                        stops,
                        tally.uses(),
                        tally.bindings(),
                        CornerLoss.of(route, legs));
            }
            settled = settling;
        }
    }

    private List<PlannedLeg> planLegs(Route route, Work work) {
        List<Leg> legs = LegFinder.legs(route, work);
        AtomicReferenceArray<List<PlannedLeg>> planned = new AtomicReferenceArray<>(legs.size());
        AtomicLong ticks = new AtomicLong();
        AtomicLong cellsDone = new AtomicLong();
        Work alone = work.alone();
        work.forEach(legs.size(), index -> {
            Leg leg = legs.get(index);
            planned.set(
                    index,
                    LegPlanner.quickest(route, leg, alone, more -> requireTicks((double) ticks.addAndGet(more))));
            synchronized (cellsDone) {
                work.report((double) cellsDone.addAndGet(leg.endCell() - leg.firstCell()) / route.cells.size());
            }
        });
        return IntStream.range(0, legs.size())
                .mapToObj(planned::get)
                .flatMap(List::stream)
                .toList();
    }

    /** The tick on which each leg starts, and last the one on which the plan ends. */
    private long[] schedule(Route route, List<PlannedLeg> legs, BitSet settled) {
        long[] firstTicks = new long[legs.size() + 1];
        for (int leg = 0; leg < legs.size(); leg++) {
            double dwellS = route.cells.get(legs.get(leg).leg().firstCell()).dwellS();
            firstTicks[leg] += Math.max(period.countIn(dwellS), settled.get(leg) ? LimitMonitor.SETTLING_TICKS : 0);
            firstTicks[leg + 1] = firstTicks[leg] + legs.get(leg).motion().periods(period.seconds());
        }
        double lastDwellS =
                route.path.toolpath().pauseAtS(route.path.blocks().size()).orElse(0);
        firstTicks[legs.size()] += period.countIn(lastDwellS);
        return firstTicks;
    }

    private FeedProfile assemble(Route route, List<PlannedLeg> legs, long[] firstTicks) {
        FeedProfile.Builder profile = new FeedProfile.Builder();
        if (firstTicks[0] > 0) {
            profile.startPiece(0, 0);
        }
        for (int leg = 0; leg < legs.size(); leg++) {
            legs.get(leg).motion().appendTo(profile, firstTicks[leg], period.seconds());
        }
        return profile.build((double) firstTicks[legs.size()] * period.seconds(), route.path.lengthMm(), 0);
    }

    private void requireTicks(double count) {
        if (!(count <= (double) maxTickCount)) {
            throw new LimitExceededException("the plan needs more than the limit of " + maxTickCount
                    + " ticks; raise the feed or the machine's limits, lengthen the period, or split the toolpath");
        }
    }
}
