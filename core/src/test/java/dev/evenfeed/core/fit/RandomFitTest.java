package dev.evenfeed.core.fit;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.evenfeed.core.RandomCurves;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Set {@code -Devenfeed.seeds} for a longer search. */
class RandomFitTest {
    private static final double[] TOLERANCES = {5e-4, 0.05, 1e-6, 3e-3, 2e-5};

    @ParameterizedTest
    @EnumSource
    void everyFitKeepsTheContract(RandomCurves kind) {
        for (int seed = 0; seed < Integer.getInteger("evenfeed.seeds", 15); seed++) {
            NurbsCurve curve = kind.curve(seed);
            FitOptions options = FitOptions.defaults()
                    .withTolerance(TOLERANCES[seed % TOLERANCES.length])
                    .withMethod(seed % 3 == 2 ? FitMethod.OFB : FitMethod.ADAPTIVE);
            assertThatCode(() -> MapAssertions.assertContract(
                            ToolpathFitter.fit(Shapes.path(curve), options, Work.serial())
                                    .blocks()
                                    .get(0),
                            options.tolerance()))
                    .as(
                            "%s seed %d: knots %s, points %s, weights %s",
                            kind,
                            seed,
                            Arrays.toString(curve.knots()),
                            Arrays.toString(curve.coordinates()),
                            Arrays.toString(curve.weights()))
                    .doesNotThrowAnyException();
        }
    }
}
