package dev.evenfeed.core.planning;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLong;

/** Plans the fastest feed that a machine's limits allow, looking ahead over the whole toolpath. Immutable. */
public final class FeedPlanner {
    /** More than a day at a millisecond. */
    public static final long DEFAULT_MAX_TICK_COUNT = 100_000_000;

    static final int TICKS_BETWEEN_CHECKS = 1 << 16;

    /** The promise is 1.001, and whoever checks it rounds too. */
    private static final double ACCEPTED_USE = 1.0009;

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
     * @throws InvalidInputException if a limit is missing or cannot be kept; its field then starts with {@code machine}
     * @throws LimitExceededException if the plan has too many ticks
     */
    public PlannedFeed plan(FittedToolpath path, Feed ceiling, Work work) {
        work.reserve((long) BYTES_PER_COEFFICIENT * path.coefficientCount());
        Route route = new Route(path, ceiling, machine, period);
        requireTicks(route.leastDurationS() / period.seconds());
        Motion[] motions = new Motion[route.legs.size()];
        AtomicLong ticks = new AtomicLong();
        AtomicLong cellsDone = new AtomicLong();
        Work alone = work.alone();
        work.forEach(motions.length, index -> {
            Route.Leg leg = route.legs.get(index);
            motions[index] =
                    new LegPlanner(route, leg, alone, more -> requireTicks((double) ticks.addAndGet(more))).plan();
            synchronized (cellsDone) {
                work.report((double) cellsDone.addAndGet(leg.endCell() - leg.firstCell()) / route.cells.size());
            }
        });

        // Each leg passed with rest on both sides. Where two meet and do not pass, that rest is put between them.
        BitSet settled = new BitSet();
        while (true) {
            long[] firstTicks = schedule(route, motions, settled);
            FeedProfile profile = assemble(route, motions, firstTicks);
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
                while (leg + 1 < motions.length && firstTicks[leg + 1] < monitor.tick()) {
                    leg++;
                }
                int highest = tally.add();
                if (!(monitor.uses[highest] <= ACCEPTED_USE)) {
                    if (leg == 0
                            || settled.get(leg)
                            || monitor.tick() > firstTicks[leg] + LimitMonitor.SETTLING_TICKS + 1) {
                        throw monitor.gauges
                                .get(highest)
                                .impossible(
                                        "it reads " + Numbers.rounded(monitor.uses[highest]) + " times the limit at "
                                                + monitor.place() + " from rounding alone; lengthen the period");
                    }
                    settling.set(leg);
                }
            }
            if (settling.equals(settled)) {
                double[] stops =
                        route.legs.stream().skip(1).mapToDouble(route::start).toArray();
                return new PlannedFeed(
                        profile, (double) lastTick * period.seconds(), stops, tally.uses(), tally.bindings());
            }
            settled = settling;
        }
    }

    /** The tick on which each leg starts, and last the one on which the plan ends. */
    private long[] schedule(Route route, Motion[] motions, BitSet settled) {
        long[] firstTicks = new long[motions.length + 1];
        for (int leg = 0; leg < motions.length; leg++) {
            double dwellS = route.cells.get(route.legs.get(leg).firstCell()).dwellS();
            firstTicks[leg] += Math.max(period.countIn(dwellS), settled.get(leg) ? LimitMonitor.SETTLING_TICKS : 0);
            firstTicks[leg + 1] = firstTicks[leg] + motions[leg].periods(period.seconds());
        }
        double lastDwellS =
                route.path.toolpath().pauseAtS(route.path.blocks().size()).orElse(0);
        firstTicks[motions.length] += period.countIn(lastDwellS);
        return firstTicks;
    }

    private FeedProfile assemble(Route route, Motion[] motions, long[] firstTicks) {
        FeedProfile.Builder profile = new FeedProfile.Builder();
        if (firstTicks[0] > 0) {
            profile.startPiece(0, 0);
        }
        for (int leg = 0; leg < motions.length; leg++) {
            motions[leg].appendTo(profile, firstTicks[leg], period.seconds());
        }
        return profile.build((double) firstTicks[motions.length] * period.seconds(), route.path.lengthMm(), 0);
    }

    private void requireTicks(double count) {
        if (!(count <= (double) maxTickCount)) {
            throw new LimitExceededException("the plan needs more than the limit of " + maxTickCount
                    + " ticks; raise the feed or the machine's limits, lengthen the period, or split the toolpath");
        }
    }
}
