package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitFailedException;
import dev.evenfeed.core.fit.FitMethod;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Plays one toolpath at one feed by every method, and measures each. */
@Internal
public final class Comparison {
    /** A quick fit is repeated for this long and its best time counts, or the first would pay for the compiler. */
    private static final long FIT_TIMING_NANOS = 200_000_000;

    private static final int MAX_FIT_REPEATS = 100;

    /** A slower fit still gets a few runs, unless they have already taken ten times as long. */
    private static final int MIN_FIT_REPEATS = 5;

    private final Course course;
    private final FitOptions options;
    private final FeedProfile profile;
    private final Period period;
    private final Work work;
    private final Map<Method, Double> fitTimesS = new EnumMap<>(Method.class);

    private Comparison(FittedToolpath path, FitOptions options, FeedProfile profile, Period period, Work work) {
        this.course = new Course(path);
        this.options = options;
        this.profile = profile;
        this.period = period;
        this.work = work.alone().reportingTo(fraction -> {});
    }

    /**
     * One outcome for each {@link Method}, in order, all on the calling thread. The work grows with the profile's tick
     * count, which the caller should cap. Only the times differ from run to run.
     */
    public static List<Outcome> run(
            FittedToolpath path, FitOptions options, FeedProfile profile, Period period, Work work) {
        Comparison comparison = new Comparison(path, options, profile, period, work);
        Map<Method, Outcome> outcomes = new EnumMap<>(Method.class);
        List<Entrant> entrants = new ArrayList<>();
        for (Method method : Method.values()) {
            try {
                Interpolator interpolator = comparison.prepare(method);
                Accuracy accuracy = StepMeter.measure(interpolator, profile, period, comparison.work);
                entrants.add(new Entrant(
                        method, accuracy, interpolator.storedNumberCount(), new TickTimer(interpolator, work)));
            } catch (FitFailedException | LimitExceededException failure) {
                outcomes.put(method, new Outcome.Failed(method, String.valueOf(failure.getMessage())));
            }
        }
        for (int round = TickTimer.roundCount(profile.tickCount(period)); round > 0; round--) {
            entrants.forEach(entrant -> entrant.timer.runRound());
        }
        for (Entrant entrant : entrants) {
            outcomes.put(entrant.method, entrant.outcome(comparison.fitTimesS.getOrDefault(entrant.method, 0.0)));
        }
        return List.copyOf(outcomes.values());
    }

    private Interpolator prepare(Method method) {
        return switch (method) {
            case UNIFORM -> new UniformSteps(course, profile, period);
            case TAYLOR1 -> new FirstOrderTaylor(course, profile, period);
            case TAYLOR2 -> new SecondOrderTaylor(course, profile, period);
            case PREDICTOR_CORRECTOR -> new PredictorCorrector(course, profile, period, options.tolerance());
            case HERMITE3 -> new HermitePieces(course, pieces(method, TrialPiece.CUBIC), profile, period);
            case POLYNOMIAL7 -> new SeventhOrderPieces(course, pieces(method, TrialPiece.SEVENTH), profile, period);
            case OFB -> new MapPlayback(course, maps(method, FitMethod.OFB), profile, period);
            case ADAPTIVE -> new MapPlayback(course, maps(method, FitMethod.ADAPTIVE), profile, period);
        };
    }

    private PieceTable pieces(Method method, int degree) {
        return timed(method, () -> PieceFitter.fit(course, degree, options, work));
    }

    private FittedToolpath maps(Method method, FitMethod fitMethod) {
        return timed(method, () -> ToolpathFitter.fit(course.path.toolpath(), options.withMethod(fitMethod), work));
    }

    private <T> T timed(Method method, Supplier<T> fit) {
        long first = System.nanoTime();
        for (int repeat = 1; ; repeat++) {
            long start = System.nanoTime();
            T table = fit.get();
            long end = System.nanoTime();
            fitTimesS.merge(method, (double) (end - start) / 1e9, Math::min);
            long allowed = repeat < MIN_FIT_REPEATS ? 10 * FIT_TIMING_NANOS : FIT_TIMING_NANOS;
            if (repeat == MAX_FIT_REPEATS || end - first >= allowed) {
                return table;
            }
        }
    }

    private record Entrant(Method method, Accuracy accuracy, long storedNumberCount, TickTimer timer) {
        Outcome outcome(double fitTimeS) {
            return new Outcome.Measured(
                    method, accuracy, storedNumberCount, fitTimeS, timer.parameterS(), timer.pointS());
        }
    }
}
