package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitMethod;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;

/** A toolpath and a feed at 1 ms, ready for any method. */
record Race(FittedToolpath path, FeedProfile profile, FitOptions options) {
    static final Period PERIOD = Period.ofSeconds(0.001);

    static Race of(double feedMmPerS, NurbsCurve... curves) {
        return of(Feed.constant(feedMmPerS), curves);
    }

    static Race of(Feed feed, NurbsCurve... curves) {
        FittedToolpath path = Shapes.fitted(curves);
        return new Race(path, feed.along(path), FitOptions.defaults());
    }

    Race within(double tolerance) {
        return new Race(path, profile, options.withTolerance(tolerance));
    }

    Interpolator start(Method method) {
        Course course = new Course(path);
        return switch (method) {
            case UNIFORM -> new UniformSteps(course, profile, PERIOD);
            case TAYLOR1 -> new FirstOrderTaylor(course, profile, PERIOD);
            case TAYLOR2 -> new SecondOrderTaylor(path, profile, PERIOD);
            case PREDICTOR_CORRECTOR -> new PredictorCorrector(course, profile, PERIOD, options.tolerance());
            case HERMITE3 -> new HermitePieces(course, pieces(course, TrialPiece.CUBIC), profile, PERIOD);
            case POLYNOMIAL7 -> new SeventhOrderPieces(course, pieces(course, TrialPiece.SEVENTH), profile, PERIOD);
            case OFB -> new MapPlayback(course, maps(FitMethod.OFB), profile, PERIOD);
            case ADAPTIVE -> new MapPlayback(course, maps(FitMethod.ADAPTIVE), profile, PERIOD);
        };
    }

    Accuracy measure(Method method) {
        return StepMeter.measure(start(method), profile, PERIOD, Work.serial());
    }

    private PieceTable pieces(Course course, int degree) {
        return PieceFitter.fit(course, degree, options, Work.serial());
    }

    private FittedToolpath maps(FitMethod method) {
        return ToolpathFitter.fit(path.toolpath(), options.withMethod(method), Work.serial());
    }
}
