package dev.evenfeed.core.live;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.playback.Cue;
import dev.evenfeed.core.playback.RateBounds;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;

/**
 * Gives a whole plan's segments their {@link RateBounds}. It measures the differences of the very control points that a
 * player takes, in cells of a few ticks, and reads as far ahead as a change of the rate can last.
 */
@Internal
public final class BoundsSurvey implements Iterator<Segment> {
    /** More would follow the plan more closely, and take more bytes. */
    private static final int CELLS_TO_SETTLE = 12;

    private static final int LEAST_CELL_TICKS = 4;

    private record Cell(long index, Demand demand) {}

    private final Iterator<Segment> source;
    private final LiveLimits limits;
    private final long cellTicks;
    private final long cellsAhead;
    private final SegmentReader reader = new SegmentReader();
    private final Queue<Segment> measured = new ArrayDeque<>();

    /** Only those with a tick that was measured; a dwell has none. */
    private final Deque<Cell> cells = new ArrayDeque<>();

    private final double[] point = new double[LivePoint.VALUES];
    private final double[] previous = new double[LivePoint.VALUES];
    private final double[] firsts = new double[LiveLimits.CHANNELS];
    private final double[] seconds = new double[LiveLimits.CHANNELS];

    public BoundsSurvey(Iterator<Segment> wholePlan, LiveLimits limits) {
        source = wholePlan;
        this.limits = limits;
        int settling = limits.clock().settlingTicks();
        cellTicks = Math.max(LEAST_CELL_TICKS, settling / CELLS_TO_SETTLE);
        double reach = limits.clock().maxOverride() * (settling + 1) + ControlPoints.COUNT;
        cellsAhead = (long) Math.ceil(reach / (double) cellTicks);
    }

    @Override
    public boolean hasNext() {
        return !measured.isEmpty() || source.hasNext();
    }

    @Override
    public Segment next() {
        if (measured.isEmpty()) {
            measure(source.next());
        }
        Segment segment = measured.remove();
        long lastCell = (segment.endTick() - 1) / cellTicks;
        while (source.hasNext() && reader.endTick() < (lastCell + cellsAhead + 1) * cellTicks) {
            measure(source.next());
        }
        List<Cue.Bounds> bounds = new ArrayList<>();
        for (long cell = segment.firstTick() / cellTicks; cell <= lastCell; ) {
            RateBounds ahead = ahead(cell);
            if (bounds.isEmpty() || !bounds.get(bounds.size() - 1).bounds().equals(ahead)) {
                bounds.add(new Cue.Bounds(Math.max(segment.firstTick(), cell * cellTicks), ahead));
            }
            cell = Math.max(cell + 1, cells.isEmpty() ? lastCell + 1 : cells.element().index - cellsAhead);
        }
        return segment.withBounds(limits.clock(), bounds);
    }

    private RateBounds ahead(long first) {
        while (!cells.isEmpty() && cells.element().index < first) {
            cells.remove();
        }
        Demand demand = new Demand();
        for (Cell cell : cells) {
            if (cell.index > first + cellsAhead) {
                break;
            }
            demand.add(cell.demand);
        }
        if (!demand.isWithin(limits.worst)) {
            // The planner has measured these ticks, but perhaps in a part that counted time and distance from 0.
            throw new InvalidInputException(
                    "period_s",
                    "after tick " + first * cellTicks
                            + " the rounding of the points alone passes a limit of the machine;"
                            + " lengthen the period, or split the program");
        }
        return demand.bounds();
    }

    private void measure(Segment segment) {
        measured.add(segment);
        reader.enter(segment);
        int stillTicks = 0;
        for (long tick = segment.firstTick(); tick < segment.endTick(); ) {
            reader.skipTo(tick);
            reader.evaluate(point);
            if (tick == 0) {
                System.arraycopy(point, 0, previous, 0, point.length);
            }
            if (cells.isEmpty() || cells.getLast().index != tick / cellTicks) {
                cells.add(new Cell(tick / cellTicks, new Demand()));
            }
            stillTicks = point[LivePoint.DISTANCE] == previous[LivePoint.DISTANCE] ? stillTicks + 1 : 0;
            boolean stops = reader.rests() || (segment.isLast() && tick + 1 == segment.endTick());
            for (int copy = stops ? 3 : 1; copy > 0; copy--) {
                addPoint(cells.getLast().demand);
            }
            tick = reader.standsStill() && stillTicks >= ControlPoints.COUNT ? reader.nextChange() : tick + 1;
        }
    }

    private void addPoint(Demand demand) {
        double fastest = limits.clock().maxOverride();
        double squares = 0;
        for (int channel = 0; channel < LiveLimits.CHANNELS; channel++) {
            if (limits.perAcceleration[channel] == 0 && limits.perJerk[channel] == 0) {
                continue;
            }
            double first =
                    channel < LivePoint.AXES ? fastest * (point[channel] - previous[channel]) : Math.sqrt(squares);
            double second = fastest * (first - firsts[channel]);
            double third = fastest * (second - seconds[channel]);
            demand.add(first, second, third, limits.perAcceleration[channel], limits.perJerk[channel]);
            firsts[channel] = first;
            seconds[channel] = second;
            squares += channel < 3 ? first * first : 0;
        }
        System.arraycopy(point, 0, previous, 0, point.length);
    }
}
