package dev.evenfeed.service.report;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.baseline.TaylorSteps;
import dev.evenfeed.core.fit.FittedBlock;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ParameterMap;
import dev.evenfeed.core.playback.FluctuationMeter;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.report.Chart.Scale;
import dev.evenfeed.service.report.Chart.Series;
import dev.evenfeed.service.report.Chart.Style;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** What is read from the maps: their fluctuation beside Taylor's, and u(s). */
final class MapCharts {
    private static final int PERCENT = 100;
    private static final int BATCH_TICKS = 1024;
    private static final int SLICES = 1200;

    /** A map is sampled about this often, to look smooth. */
    private static final int MAP_SAMPLES = 2000;

    /** The maps of more blocks are a saw. */
    private static final int MOST_MAPPED_BLOCKS = 100;

    /** The comparison plays every tick three more times. */
    private static final long MOST_TICKS = 2_000_000;

    /** The bound of a straight line is mere rounding. */
    private static final double EXACT = 1e-9;

    /** An estimate of the heap for the tables of Taylor stepping. */
    private static final long BYTES_PER_CONTROL_POINT = 500;

    private final FittedToolpath path;
    private final double[] startsMm;
    private final Slices slices;
    private final Chart.Across distance;

    private MapCharts(FittedToolpath path) {
        this.path = path;
        startsMm = IntStream.range(0, path.blocks().size())
                .mapToDouble(path::startMm)
                .toArray();
        slices = new Slices(0, Math.nextUp(path.lengthMm() / SLICES), SLICES);
        distance = new Chart.Across("Distance", "mm", 0, path.lengthMm(), Optional.of(slices), 1);
        for (int slice = 0; slice < SLICES; slice++) {
            int block = Numbers.floorIndex(startsMm, 0, startsMm.length, (slice + 0.5) * slices.width);
            slices.mark(
                    slice,
                    path.toolpath().sourceIndex(block),
                    path.blocks().get(block).block().sourceLine().orElse(0));
        }
    }

    /** Only where most of the path is the program's own splines. */
    static boolean sayAnything(FittedToolpath path, long tickCount) {
        double curvedMm = path.blocks().stream()
                .filter(block -> block.fluctuationBound() > EXACT
                        && block.block().replacement().isEmpty())
                .mapToDouble(FittedBlock::lengthMm)
                .sum();
        return tickCount <= MOST_TICKS && 2 * curvedMm > path.lengthMm();
    }

    static List<Chart> of(JobMotion motion, Work work) {
        FittedToolpath path = motion.fitted();
        work.reserve(BYTES_PER_CONTROL_POINT
                * path.blocks().stream()
                        .mapToLong(block -> block.block().curve().controlPointCount())
                        .sum());
        MapCharts maps = new MapCharts(path);
        // Each block's ruler is dropped before the next is made.
        Chart fluctuation =
                maps.fluctuation(motion, work.reservingFrom(bytes -> {}).reportingTo(fraction -> {}));
        return path.blocks().size() <= MOST_MAPPED_BLOCKS ? List.of(fluctuation, maps.map()) : List.of(fluctuation);
    }

    private Chart fluctuation(JobMotion motion, Work work) {
        Envelope first = new Envelope(slices);
        Envelope second = new Envelope(slices);
        TaylorSteps.firstOrder(path, motion.profile(), motion.period(), work, into(first));
        TaylorSteps.secondOrder(path, motion.profile(), motion.period(), work, into(second));
        Envelope errors = new Envelope(slices);
        Envelope bounds = new Envelope(slices);
        Player player = motion.newPlayer();
        FluctuationMeter meter = FluctuationMeter.of(player);
        TickBatch ticks = new TickBatch(BATCH_TICKS);
        double[] measured = new double[BATCH_TICKS];
        while (player.fill(ticks) > 0) {
            work.checkCancelled();
            Arrays.fill(measured, Double.NaN);
            meter.add(ticks, measured);
            for (int row = 0; row < ticks.size(); row++) {
                int slice = slices.at(ticks.distanceMm(row));
                errors.add(slice, PERCENT * Math.abs(measured[row]));
                bounds.add(slice, PERCENT * path.blocks().get(ticks.block(row)).fluctuationBound());
            }
        }
        return new Chart(
                "fluctuation",
                "Feed fluctuation",
                "The feed's relative error, beside what Taylor stepping would give. The tolerance is dashed.",
                distance,
                "Fluctuation",
                "%",
                Scale.LOGARITHMIC,
                List.of(
                        Series.of("Taylor, 1st order", Style.PEAKS, first),
                        Series.of("Taylor, 2nd order", Style.PEAKS, second),
                        Series.of("Evenfeed", Style.PEAKS, errors)
                                .under(OptionalDouble.of(
                                        PERCENT * motion.options().tolerance())),
                        Series.of("Proven bound", Style.PEAKS, bounds)));
    }

    private Chart map() {
        int samplesEach = (int) Math.max(1, MAP_SAMPLES / path.coefficientCount());
        int stride = (int) (path.coefficientCount() / MAP_SAMPLES) + 1;
        Doubles places = new Doubles();
        Doubles parameters = new Doubles();
        Doubles knotPlaces = new Doubles();
        Doubles knotParameters = new Doubles();
        for (int block = 0; block < startsMm.length; block++) {
            ParameterMap map = path.blocks().get(block).map();
            double[] all = Arrays.stream(map.knots()).distinct().toArray();
            double[] knots = IntStream.range(0, all.length)
                    .filter(knot -> knot % stride == 0 || knot == all.length - 1)
                    .mapToDouble(knot -> all[knot])
                    .toArray();
            for (int knot = 0; knot < knots.length; knot++) {
                knotPlaces.add(startsMm[block] + knots[knot]);
                knotParameters.add(map.parameterAt(knots[knot]));
                boolean isLast = knot == knots.length - 1;
                for (int sample = 0; sample < (isLast ? 1 : samplesEach); sample++) {
                    double s = knots[knot] + (isLast ? 0 : (knots[knot + 1] - knots[knot]) * sample / samplesEach);
                    places.add(startsMm[block] + s);
                    parameters.add(map.parameterAt(s));
                }
            }
            places.add(places.last());
            parameters.add(Double.NaN);
        }
        return new Chart(
                "map",
                "Map u(s)",
                "Each block's curve parameter over the distance. Knots crowd where the parameter is uneven.",
                distance,
                "Parameter u",
                "",
                Scale.POSITIVE,
                List.of(
                        Series.of("u(s)", Style.LINE, places.toArray(), parameters.toArray()),
                        Series.of("Knots", Style.DOTS, knotPlaces.toArray(), knotParameters.toArray())));
    }

    private TaylorSteps.Listener into(Envelope envelope) {
        return (distanceMm, error) -> envelope.add(slices.at(distanceMm), PERCENT * Math.abs(error));
    }
}
