package dev.evenfeed.service.report;

import static dev.evenfeed.service.report.Wording.capitalised;

import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.review.MotionWalk;
import dev.evenfeed.core.review.Step;
import dev.evenfeed.service.report.Chart.Scale;
import dev.evenfeed.service.report.Chart.Series;
import dev.evenfeed.service.report.Chart.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The charts over time: feed, deviation, acceleration and jerk. One that has nothing to say is left out. */
final class MotionCharts implements MotionWalk.Observer {
    /** About one for each pixel of a chart's width. */
    private static final int SLICES = 1200;

    private static final int CLOSE_UP_SLICES = 400;

    /** A close-up of a longer stretch shows its middle. */
    private static final int CLOSE_UP_TICKS = 2400;

    /** A band that fills more of its chart shows nothing but the limits. */
    private static final double MOST_INK = 0.2;

    /** A derivative that moves a tick by less than this is the rounding of the points. */
    private static final double NOISE_MM = 1e-11;

    private static final List<Axis> AXES = List.of(Axis.X, Axis.Y, Axis.Z, Axis.A, Axis.B, Axis.C);
    private static final int LINEAR_AXES = 3;
    private static final double EVEN_FEED = 1e-6;
    private static final String ALONG_PATH = "Along the path";

    private record Order(String name, String perTime, int power, Function<Differences, Differences.Derivative> of) {}

    private static final List<Order> ORDERS = List.of(
            new Order("acceleration", "/s²", 2, of -> of.acceleration), new Order("jerk", "/s³", 3, of -> of.jerk));

    private final Subject subject;
    private final boolean isWhole;
    private final boolean knowsCaps;
    private final Slices slices;
    private final Envelope cuts;
    private final Envelope rapids;
    private final Envelope turns;
    private final Envelope programmed;
    private final Envelope deviations;
    private final Differences alongPath;
    private final Differences[] axes;
    private final double[] last = new double[AXES.size()];

    private MotionCharts(Subject subject, Slices slices, boolean isWhole, boolean knowsCaps) {
        this.subject = subject;
        this.slices = slices;
        this.isWhole = isWhole;
        this.knowsCaps = knowsCaps;
        cuts = new Envelope(slices);
        rapids = new Envelope(slices);
        turns = new Envelope(slices);
        programmed = new Envelope(slices);
        deviations = new Envelope(slices);
        double periodS = subject.header().getPeriodS();
        boolean atRest = subject.isPlanned() && isWhole;
        Optional<Machine> machine = subject.order().machine();
        alongPath = new Differences(
                slices,
                periodS,
                atRest,
                machine.map(Machine::maxTangentialAcceleration).orElse(OptionalDouble.empty()),
                machine.map(Machine::maxTangentialJerk).orElse(OptionalDouble.empty()));
        axes = AXES.stream()
                .filter(axis -> subject.header().getHasRotaryAxes() || !axis.isRotary())
                .map(axis -> machine.flatMap(given -> given.limits(axis)))
                .map(limits -> new Differences(
                        slices,
                        periodS,
                        atRest,
                        limits.stream().mapToDouble(AxisLimits::maxAcceleration).findAny(),
                        limits.stream().mapToDouble(AxisLimits::maxJerk).findAny()))
                .toArray(Differences[]::new);
    }

    static MotionCharts ofWhole(Subject subject, boolean knowsCaps) {
        long toTick = subject.header().getTickCount() + (subject.isPlanned() ? Differences.SETTLING_TICKS : 0);
        return new MotionCharts(subject, Slices.ofTicks(0, toTick, SLICES), true, knowsCaps);
    }

    static MotionCharts ofCloseUp(Subject subject, long fromTick, long toTick, boolean knowsCaps) {
        long spare = Math.max(0, toTick - fromTick - CLOSE_UP_TICKS) / 2;
        return new MotionCharts(
                subject, Slices.ofTicks(fromTick + spare, toTick - spare, CLOSE_UP_SLICES), false, knowsCaps);
    }

    @Override
    public void step(Step step) {
        if (step.periods > 1) {
            rest(step, step.tick + 1 - step.periods, step.tick + 1);
        } else {
            move(step);
        }
        if (step.tick == subject.header().getTickCount() - 1 && subject.isPlanned()) {
            rest(step, step.tick + 1, step.tick + 1 + Differences.SETTLING_TICKS);
        }
        System.arraycopy(step.point, 0, last, 0, last.length);
    }

    List<Chart> charts() {
        List<Chart> charts = new ArrayList<>();
        feed().ifPresent(charts::add);
        if (deviations.peak() > 0) {
            Series measured = Series.of("Deviation", Style.LINE, deviations)
                    .under(OptionalDouble.of(
                            subject.header().getFitReport().getSmoothing().getToleranceMm()));
            String caption = "From the programmed path, at the ticks. The tolerance is dashed.";
            charts.add(new Chart(
                    "deviation", "Deviation", caption, time(), "Deviation", "mm", Scale.POSITIVE, List.of(measured)));
        }
        for (Order order : ORDERS) {
            derivative(order, false).ifPresent(charts::add);
            derivative(order, true).ifPresent(charts::add);
        }
        return charts;
    }

    private void move(Step step) {
        int slice = slices.at((double) step.tick);
        slices.mark(slice, step.block, step.line);
        double feed = subject.perMinute(step.feedMmPerS());
        if (step.rotaryOnly) {
            turns.add(slice, feed * subject.unitMm());
        } else {
            (step.rapid ? rapids : cuts).add(slice, feed);
            programmed.add(slice, knowsCaps && !step.rapid ? subject.perMinute(step.programmedMmPerS()) : Double.NaN);
        }
        deviations.add(slice, step.deviationMm);
        // The last step of a feed that is not planned is cut short by the toolpath's end, which is no acceleration.
        if (step.periods == 1
                && (subject.isPlanned() || step.tick < subject.header().getTickCount() - 1)) {
            double chordSquared = 0;
            for (int axis = 0; axis < axes.length; axis++) {
                double moved = step.point[axis] - last[axis];
                axes[axis].add(slice, moved);
                chordSquared += axis < LINEAR_AXES ? moved * moved : 0;
            }
            alongPath.add(slice, Math.sqrt(chordSquared));
        }
    }

    private void rest(Step step, long fromTick, long toTick) {
        long settled = Math.min(toTick, fromTick + Differences.SETTLING_TICKS + 1);
        for (Differences differences :
                Stream.concat(Arrays.stream(axes), Stream.of(alongPath)).toList()) {
            for (long tick = fromTick; tick < settled; tick++) {
                differences.add(slices.at((double) tick), 0);
            }
            differences.rest(settled, toTick);
        }
        cuts.addRun(fromTick, toTick, 0);
        for (int slice = slices.at((double) fromTick); slice <= slices.at((double) (toTick - 1)); slice++) {
            slices.mark(slice, step.block, step.line);
        }
    }

    private Optional<Chart> feed() {
        if (cuts.range() <= EVEN_FEED * cuts.peak() && rapids.peak() == 0 && turns.peak() == 0) {
            return Optional.empty();
        }
        List<Series> series = new ArrayList<>();
        if (cuts.peak() > 0) {
            series.add(Series.of("Feed", Style.LINE, cuts));
        }
        if (programmed.peak() > 0) {
            series.add(Series.of("Programmed", Style.LIMIT, programmed));
        }
        if (turns.peak() > 0) {
            series.add(Series.of("Rotary only (deg/min)", series.isEmpty() ? Style.LINE : Style.ASIDE, turns));
        }
        if (rapids.peak() > 0) {
            series.add(Series.of("Rapids", series.isEmpty() ? Style.LINE : Style.ASIDE, rapids));
        }
        String caption = subject.isPlanned() ? "Planned from the machine's limits." : "As given: no machine was named.";
        if (slices.width > 1) {
            caption += " The line is the mean, and the band the extremes.";
        }
        return Optional.of(
                new Chart("feed", "Feed", caption, time(), "Feed", subject.unit() + "/min", Scale.POSITIVE, series));
    }

    private Optional<Chart> derivative(Order order, boolean rotary) {
        Map<String, Differences.Derivative> shown = new LinkedHashMap<>();
        for (int axis = 0; axis < axes.length; axis++) {
            if ((axis >= LINEAR_AXES) == rotary) {
                shown.put(AXES.get(axis).name(), order.of.apply(axes[axis]));
            }
        }
        if (!rotary && (!subject.isPlanned() || order.of.apply(alongPath).limit.isPresent())) {
            shown.put(ALONG_PATH, order.of.apply(alongPath));
        }
        double noise = NOISE_MM / Math.pow(subject.header().getPeriodS(), order.power);
        shown.values().removeIf(derivative -> derivative.envelope.peak() <= noise);
        if (shown.isEmpty()) {
            return Optional.empty();
        }
        String name = (rotary ? "rotary " : "") + order.name;
        String id = name.replace(' ', '-');
        String title = capitalised(name);
        List<Series> series = new ArrayList<>();
        if (isWhole && subject.isPlanned() && shown.values().stream().anyMatch(of -> of.envelope.ink() > MOST_INK)) {
            shown.forEach((axis, derivative) -> series.add(distribution(axis, derivative)));
            Chart.Across use = new Chart.Across("Use of the limit", "%", 0, 100, Optional.empty(), 1);
            String caption = "For how much of the moving time an axis uses at least so much of its limit.";
            return Optional.of(new Chart(id, title, caption, use, "Moving time", "%", Scale.POSITIVE, series));
        }
        shown.forEach((axis, of) ->
                series.add(Series.of(axis, Style.LINE, of.envelope).under(of.limit)));
        String caption = "From differences of the points." + (subject.isPlanned() ? " Limits are dashed." : "");
        return Optional.of(new Chart(
                id, title, caption, time(), title, (rotary ? "deg" : "mm") + order.perTime, Scale.SIGNED, series));
    }

    private static Series distribution(String axis, Differences.Derivative derivative) {
        double[] shares = derivative.sharesAbove();
        // Every tick uses at least 0 %.
        return Series.of(
                axis,
                Style.LINE,
                IntStream.range(1, shares.length).asDoubleStream().toArray(),
                Arrays.copyOfRange(shares, 1, shares.length));
    }

    private Chart.Across time() {
        double periodS = subject.header().getPeriodS();
        double lastTick = slices.origin + slices.width * slices.count - 1;
        return new Chart.Across("Time", "s", slices.origin * periodS, lastTick * periodS, Optional.of(slices), periodS);
    }
}
