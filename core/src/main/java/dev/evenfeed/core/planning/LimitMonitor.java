package dev.evenfeed.core.planning;

import static dev.evenfeed.core.Numbers.SHORTEST_STEP_MM;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.playback.PathProbe;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.TickBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Plays a profile as a controller would, and reads every limit from finite differences of the points. The tool rests
 * before the first tick and after the last. It trusts nothing of the planner's model.
 */
final class LimitMonitor {
    /** The ticks after the last move that still show it in a third difference. */
    static final int SETTLING_TICKS = 2;

    private static final int FEED = 0;
    private static final int CHORD_ERROR = 1;
    private static final int FIRST_CHANNEL = 2;

    /** A chord whose middle strays by this share of the limit is sampled closely. */
    private static final double CLOSE_LOOK = 0.2;

    private static final int CLOSE_SAMPLES = 12;

    final List<Gauge> gauges = new ArrayList<>();

    /** What each gauge reads at the current tick, as a share of its limit. */
    final double[] uses;

    private final Route route;
    private final FeedProfile profile;
    private final Player player;
    private final PathProbe probe;
    private final long firstTick;
    private final long lastTick;
    private final int[] coordinates;

    /** For each channel and order, the gauge's place or -1, and 1 / (limit T^order). */
    private final int[] gaugeOf;

    private final double[] scales;
    private final double[] differences;
    private final double[] recentMm = new double[4];
    private final double[] point = new double[Axis.values().length];
    private final double[] previous = new double[point.length];
    private final TickBatch ticks;
    private int row = -1;
    private int cell;
    private long index;

    /** Watches the ticks of a profile from {@code firstTick} to {@code lastTick}. */
    LimitMonitor(Route route, FeedProfile profile, long firstTick, long lastTick) {
        this.route = route;
        this.profile = profile;
        this.firstTick = firstTick;
        index = firstTick;
        this.lastTick = lastTick;
        player = Player.of(route.tables, profile, route.period);
        player.seek(firstTick);
        probe = new PathProbe(route.tables);
        ticks = new TickBatch((int) Math.min(lastTick - firstTick + 1, Player.LOOK_AHEAD_TICKS));
        Channels channels = route.channels;
        coordinates = channels.axes.stream().mapToInt(axis -> axis.coordinate).toArray();
        gauges.add(new Gauge(Limit.FEED, Optional.empty()));
        gauges.add(new Gauge(Limit.CHORD_ERROR, Optional.empty()));
        gaugeOf = new int[3 * channels.count];
        scales = new double[3 * channels.count];
        for (int channel = 0; channel < channels.count; channel++) {
            AxisLimits limits = channels.limits(route.machine, channel);
            double[] byOrder = {limits.maxVelocity(), limits.maxAcceleration(), limits.maxJerk()};
            double time = 1;
            for (int order = 0; order < 3; order++) {
                time *= channels.periodS;
                scales[3 * channel + order] = 1 / (byOrder[order] * time);
                gaugeOf[3 * channel + order] = Double.isFinite(byOrder[order]) ? gauges.size() : -1;
                if (Double.isFinite(byOrder[order])) {
                    gauges.add(channels.gauge(channel, order + 1));
                }
            }
        }
        if (route.machine.maxChordFluctuation().isPresent()) {
            gauges.add(new Gauge(Limit.CHORD_FLUCTUATION, Optional.empty()));
        }
        uses = new double[gauges.size()];
        differences = new double[2 * channels.count];
        read();
        Arrays.fill(recentMm, ticks.distanceMm(row));
        cell = route.cellAt(distanceMm());
    }

    /** Moves on by a tick and reads the gauges; false when the tool has settled after the last. */
    boolean next() {
        if (index == lastTick + SETTLING_TICKS) {
            return false;
        }
        System.arraycopy(point, 0, previous, 0, point.length);
        if (++index <= lastTick) {
            read();
        }
        System.arraycopy(recentMm, 1, recentMm, 0, 3);
        recentMm[3] = ticks.distanceMm(row);
        double dx = point[0] - previous[0];
        double dy = point[1] - previous[1];
        double dz = point[2] - previous[2];
        double chord = Math.sqrt(dx * dx + dy * dy + dz * dz);
        for (int channel = 0; 2 * channel < differences.length; channel++) {
            double first =
                    channel < coordinates.length ? point[coordinates[channel]] - previous[coordinates[channel]] : chord;
            double second = first - differences[2 * channel];
            set(3 * channel, first);
            set(3 * channel + 1, second);
            set(3 * channel + 2, second - differences[2 * channel + 1]);
            differences[2 * channel] = first;
            differences[2 * channel + 1] = second;
        }
        readStep(recentMm[2], recentMm[3], chord);
        return true;
    }

    /** Passes over ticks up to {@code latest} on which the tool rests and nothing reads, and returns how many. */
    long skipRest(long latest) {
        if (recentMm[0] != recentMm[3] || index >= lastTick) {
            return 0;
        }
        double periodS = route.channels.periodS;
        int piece = profile.pieceAt((double) index * periodS, 0);
        long to = Math.min(Math.min(latest, lastTick - 1), (long) (profile.startS(piece + 1) / periodS) - 1);
        if (to <= index || !profile.restsOn(piece)) {
            return 0;
        }
        long skipped = to - index;
        index = to;
        player.seek(to);
        row = ticks.size() - 1;
        read();
        return skipped;
    }

    /** The number of the current tick. */
    long tick() {
        return index;
    }

    double distanceMm() {
        return recentMm[3];
    }

    /** Whether the differences rest on played ticks alone, or on the rest before the very first. */
    boolean isPrimed() {
        return firstTick == 0 || index > firstTick + SETTLING_TICKS;
    }

    /** A gauge's current reading, with the ticks that it rests on. */
    Violation violation(int gauge) {
        Gauge read = gauges.get(gauge);
        double use = Double.isNaN(uses[gauge]) ? Double.POSITIVE_INFINITY : uses[gauge];
        double from = recentMm[2 - read.constraint()];
        return new Violation(read, use, Math.min(from, distanceMm()), Math.max(from, distanceMm()));
    }

    /** For a reading of ticks that have passed before, with other roundings. */
    InvalidInputException failsFromRounding(int gauge) {
        return gauges.get(gauge)
                .impossible("it reads " + Numbers.rounded(uses[gauge]) + " times the limit at "
                        + route.place(distanceMm()) + " from rounding alone; lengthen the period");
    }

    /** The gauge that reads highest. One that is not a number counts as highest. */
    int highest() {
        int highest = 0;
        for (int gauge = 1; gauge < uses.length; gauge++) {
            highest = uses[gauge] > uses[highest] || Double.isNaN(uses[gauge]) ? gauge : highest;
        }
        return highest;
    }

    private void read() {
        if (++row == ticks.size()) {
            player.fill(ticks);
            row = 0;
        }
        point[0] = ticks.xMm(row);
        point[1] = ticks.yMm(row);
        point[2] = ticks.zMm(row);
        point[3] = ticks.aDeg(row);
        point[4] = ticks.bDeg(row);
        point[5] = ticks.cDeg(row);
    }

    private void set(int slot, double difference) {
        if (gaugeOf[slot] >= FIRST_CHANNEL) {
            uses[gaugeOf[slot]] = Math.abs(difference) * scales[slot];
        }
    }

    /** The gauges that look at the path between the last two ticks. */
    private void readStep(double from, double to, double chord) {
        List<PathCell> cells = route.cells;
        PathCell here = cells.get(cell);
        boolean stalled = here.stalled()
                || (cell > 0 && from == here.start() && cells.get(cell - 1).stalled());
        boolean rotaryOnly = route.tables.rotaryOnly(here.block());
        double ceiling = here.ceilingAt(from);
        double stray = chord > 0 ? stray((from + to) / 2) : 0;
        while (here.end() <= to && cell + 1 < cells.size()) {
            PathCell next = cells.get(++cell);
            ceiling = Math.max(ceiling, Math.max(here.endCeiling(), next.start() < to ? next.startCeiling() : 0));
            if (next.start() < to && (next.block() != here.block() || next.patch() != here.patch())) {
                stray = Math.max(stray, stray(next.start()));
            }
            stalled |= here.end() == to && here.stalled();
            here = next;
        }
        ceiling = here.start() < to ? Math.max(ceiling, here.ceilingAt(to)) : ceiling;
        double allowed = route.machine.chordErrorMm();
        if (stray > CLOSE_LOOK * allowed) {
            for (int sample = 1; sample < CLOSE_SAMPLES; sample++) {
                stray = Math.max(stray, stray(from + (to - from) * sample / CLOSE_SAMPLES));
            }
        }
        double step = to - from;
        double travelled = rotaryOnly ? step : chord;
        uses[FEED] = step < -SHORTEST_STEP_MM
                ? Double.POSITIVE_INFINITY
                : step > 0 ? travelled / (ceiling * route.channels.periodS) : 0;
        uses[CHORD_ERROR] = stray / allowed;
        if (route.machine.maxChordFluctuation().isPresent()) {
            boolean measured = step >= SHORTEST_STEP_MM && !stalled && !here.stalled();
            uses[uses.length - 1] = measured
                    ? Math.abs(travelled / step - 1)
                            / route.machine.maxChordFluctuation().getAsDouble()
                    : 0;
        }
    }

    /** How far the path at a distance is from the chord between the last two ticks. */
    private double stray(double distanceMm) {
        CurveCursor between = probe.at(distanceMm);
        double dx = point[0] - previous[0];
        double dy = point[1] - previous[1];
        double dz = point[2] - previous[2];
        double x = between.x() - previous[0];
        double y = between.y() - previous[1];
        double z = between.z() - previous[2];
        double along = (x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz);
        along = along > 1 ? 1 : along > 0 ? along : 0;
        x -= along * dx;
        y -= along * dy;
        z -= along * dz;
        return Math.sqrt(x * x + y * y + z * z);
    }
}
