package dev.evenfeed.core.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.core.RandomCurves;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoredMapTest {
    private static final NurbsCurve LINE = Shapes.line(0, 0, 1000, 0);

    @ParameterizedTest
    @EnumSource
    void aFittedMapIsTakenBackWithTheSameBound(RandomCurves kind) {
        for (int seed = 0; seed < 25; seed++) {
            FittedBlock fresh = Shapes.fitted(kind.curve(seed)).blocks().get(0);
            FittedToolpath again =
                    refit(kind.curve(seed), fresh.map().knots(), fresh.map().coefficients(), fresh.stalls());
            assertThat(again.warnings()).as("seed %d", seed).isEmpty();
            assertThat(again.blocks().get(0).mapWasStored()).isTrue();
            assertThat(again.fluctuationBound()).isEqualTo(fresh.fluctuationBound());
        }
    }

    @Test
    void aMapThatBreaksAnyPromiseIsReplacedWithAWarning() {
        double[] one = {0, 0, 0, 0, 1000, 1000, 1000, 1000};
        double[] two = {0, 0, 0, 0, 500, 500, 500, 500, 1000, 1000, 1000, 1000};
        double[] even = {0, 1 / 3.0, 2 / 3.0, 1};
        double sixth = 1 / 6.0;
        assertRejected(new double[] {0, 1}, even, List.of(), "it is not a clamped cubic");
        assertRejected(one, new double[] {0, Double.NaN, 0.5, 1}, List.of(), "do not rise");
        assertRejected(new double[] {0, 0, 0, 0, 999.9, 999.9, 999.9, 999.9}, even, List.of(), "it is 999.9 mm long");
        assertRejected(one, new double[] {1e-6, 1 / 3.0, 2 / 3.0, 1}, List.of(), "it misses an end");
        assertRejected(one, new double[] {0, 0.334, 2 / 3.0, 1}, List.of(), "it is not within the tolerance");
        assertRejected(one, even, List.of(new StallZone(0, 1e-6)), "it has 1 stall zones, and the curve 0");
        assertRejected(
                two,
                new double[] {0, sixth, 2 * sixth, 0.5, 0.500001, 4 * sixth, 5 * sixth, 1},
                List.of(),
                "it skips a part");
        assertRejected(
                two,
                new double[] {0, sixth, 2 * sixth, 0.5, 0.5, 0.66667, 5 * sixth, 1},
                List.of(),
                "it is less smooth");
    }

    @Test
    void aStallZoneCannotBeWidenedToHideAnError() {
        FittedBlock fresh = Shapes.fitted(Shapes.cusp()).blocks().get(0);
        StallZone wide = new StallZone(fresh.stalls().get(0).fromMm(), 10);
        assertThat(refit(Shapes.cusp(), fresh.map().knots(), fresh.map().coefficients(), List.of(wide))
                        .warnings())
                .singleElement()
                .asString()
                .contains("no such stall");
    }

    private static void assertRejected(double[] knots, double[] coefficients, List<StallZone> stalls, String reason) {
        FittedToolpath path = refit(LINE, knots, coefficients, stalls);
        assertThat(path.warnings())
                .singleElement()
                .asString()
                .startsWith("block 0: the stored map was not used")
                .contains(reason);
        assertThat(path.blocks().get(0).mapWasStored()).isFalse();
        MapAssertions.assertContract(path.blocks().get(0), 5e-4);
    }

    private static FittedToolpath refit(
            NurbsCurve curve, double[] knots, double[] coefficients, List<StallZone> stalls) {
        return ToolpathFitter.fit(
                Shapes.path(curve),
                FitOptions.defaults(),
                Work.serial(),
                Map.of(0, StoredMap.of(knots, coefficients, stalls)));
    }
}
