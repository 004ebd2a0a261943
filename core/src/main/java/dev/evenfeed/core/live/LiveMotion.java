package dev.evenfeed.core.live;

import static java.util.Objects.requireNonNull;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.live.ControlPoints.Slot;
import dev.evenfeed.core.playback.ClockLimits;
import dev.evenfeed.core.playback.Segment;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Plays a queue of segments, with override, hold and events. The tool follows the B-spline of the plan's ticks, which keeps
 * the limits at any steady rate and phase, and {@link RateClock} keeps them while the rate changes.
 *
 * <p>One thread calls {@link #next} and {@link #pollEvent}, which allocate nothing. Any thread may call the rest.
 */
@Internal
public final class LiveMotion {
    private final SegmentQueue queue;
    private final ClockLimits limits;
    private final double periodS;
    private final ControlPoints points;
    private final RateClock clock;
    private final AtomicReference<@Nullable Event> unacknowledged = new AtomicReference<>();
    private volatile double override = 1;
    private volatile boolean held;
    private volatile boolean abandoned;
    private boolean started;
    private double phase;
    private long dueTick = -1;

    /**
     * @param first a segment of the plan, of version 2
     * @param exact whether to give the plan's own ticks, and so neither override nor brake
     */
    public LiveMotion(SegmentQueue queue, Segment first, boolean exact) {
        this.queue = queue;
        limits = exact ? ClockLimits.FIXED : first.clockLimits();
        periodS = first.periodS();
        points = new ControlPoints(queue);
        clock = new RateClock(limits.settlingTicks());
        // Loads the classes now, and not in the first tick.
        var unused = LiveState.values();
    }

    public ClockLimits limits() {
        return limits;
    }

    /** Throws {@link InvalidInputException} if the plan does not allow this factor. */
    public void setOverride(double factor) {
        if (factor != 1) {
            requireOverride("override");
        }
        if (!(factor >= 0 && factor <= limits.maxOverride())) {
            throw new InvalidInputException(
                    "override",
                    Numbers.percent(factor) + " is out of range; this plan allows 0 to "
                            + Numbers.percent(limits.maxOverride())
                            + ", and more needs one with a higher max_override");
        }
        override = factor;
    }

    /** Throws {@link InvalidInputException} if the plan allows no hold. */
    public void setHeld(boolean hold) {
        if (hold) {
            requireOverride("hold");
        }
        held = hold;
    }

    /** From now on the tool brakes and stands as if no segment were left. */
    public void abandon() {
        abandoned = true;
    }

    /** The next event that is due, once; null if there is none, or the one before still waits. */
    public @Nullable Event pollEvent() {
        Event event = dueEvent();
        if (event == null || unacknowledged.get() != null) {
            return null;
        }
        queue.dropFirstEvent();
        if (event.waits()) {
            unacknowledged.set(event);
        }
        return event;
    }

    /** Returns whether this is the event that waits. So a late or repeated call cannot release another. */
    public boolean acknowledge(Event event) {
        Event waiting = unacknowledged.get();
        // The first call of a record's equals links it, which takes milliseconds. The very same event needs none.
        return waiting != null && Objects.equals(event, waiting) && unacknowledged.compareAndSet(waiting, null);
    }

    /** Moves on by one period. */
    public LiveState next(LivePoint out) {
        if (!limits.allowsOverride()) {
            return nextExact(out);
        }
        boolean lacksData = !queue.isComplete() && queue.tickCount() < limits.brakingTicks();
        double commanded = held ? 0 : override / limits.maxOverride();
        LiveState state;
        if (started) {
            boolean braking = abandoned || (commanded > 0 && lacksData);
            state = advance(braking ? 0 : commanded, braking);
        } else if (lacksData) {
            return LiveState.BUFFERING;
        } else {
            for (int point = 0; point < ControlPoints.COUNT; point++) {
                points.shift();
            }
            started = true;
            state = LiveState.RUNNING;
        }
        Slot passed = points.passed();
        double rate = clock.rate() * limits.maxOverride();
        points.evaluate(phase, rate / periodS, out.values);
        describe(passed, rate, out);
        dueTick = passed.copy == 1 ? passed.tick - 1 : passed.tick;
        return state;
    }

    private LiveState advance(double target, boolean braking) {
        Slot passed = points.passed();
        boolean atStop = passed.isStop() && phase == 0;
        if (atStop && (passed.last || waitsAt(passed))) {
            clock.jumpTo(0);
            return waitsAt(passed) ? LiveState.WAITING : LiveState.FINISHED;
        }
        boolean dwells = points.standStill();
        if (atStop || dwells) {
            clock.jumpTo(target);
        }
        if (target == 0 && clock.isStopped()) {
            return braking ? LiveState.STARVED : LiveState.HELD;
        }
        // A dwell takes its programmed time at any override.
        phase = dwells ? 1 : phase + limits.maxOverride() * clock.advance(target, requireNonNull(passed.bounds));
        while (phase >= 1) {
            if (!points.shift()) {
                // Only bounds or braking ticks that are not the plan's own can lead here.
                phase = 1;
                clock.jumpTo(0);
                return LiveState.STARVED;
            }
            phase = points.passed().isStop() ? 0 : phase - 1;
        }
        return braking ? LiveState.BRAKING : LiveState.RUNNING;
    }

    private LiveState nextExact(LivePoint out) {
        Slot before = points.newest();
        LiveState state;
        if (waitsAt(before)) {
            state = LiveState.WAITING;
        } else if (before.last) {
            state = LiveState.FINISHED;
        } else {
            state = !(started && abandoned) && points.shiftTick() ? LiveState.RUNNING : LiveState.STARVED;
        }
        if (!started && state == LiveState.STARVED) {
            return LiveState.BUFFERING;
        }
        started = true;
        Slot slot = points.newest();
        System.arraycopy(slot.values, 0, out.values, 0, LivePoint.VALUES);
        if (state != LiveState.RUNNING) {
            out.values[LivePoint.FEED] = 0;
        }
        describe(slot, state == LiveState.RUNNING ? 1 : 0, out);
        dueTick = slot.tick;
        return state;
    }

    private boolean waitsAt(Slot slot) {
        return slot.waits && (unacknowledged.get() != null || dueEvent() != null);
    }

    private @Nullable Event dueEvent() {
        Event event = queue.firstEvent();
        return event != null && event.tick() <= dueTick ? event : null;
    }

    private static void describe(Slot slot, double rate, LivePoint out) {
        out.planTick = slot.tick;
        out.block = slot.block;
        out.sourceLine = slot.sourceLine;
        out.override = rate;
    }

    private void requireOverride(String field) {
        if (!limits.allowsOverride()) {
            throw new InvalidInputException(
                    field,
                    "this player gives the plan's own ticks, at their own pace; override and hold need a feed that was"
                            + " planned for a machine, and a player that is not exact");
        }
    }
}
