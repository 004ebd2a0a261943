package dev.evenfeed.service.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThinningTest {
    @Test
    void anEnvelopeKeepsASinglePeakAndWeighsARunByItsTicks() {
        Slices slices = Slices.ofTicks(1000, 101_000, 100);
        Envelope envelope = new Envelope(slices);
        envelope.addRun(0, 1500, 2);
        for (int tick = 1500; tick < 200_000; tick++) {
            envelope.add(slices.at(tick), tick == 54_321 ? -7 : 4);
        }

        assertThat(envelope.means()[0]).isEqualTo(3);
        assertThat(envelope.least[53]).isEqualTo(-7);
        assertThat(envelope.most).containsOnly(4);
        assertThat(envelope.peak()).isEqualTo(7);
    }

    @Test
    void strokesStayWithinTheirErrorOfEveryPoint() {
        Strokes strokes = new Strokes(500);
        List<PathPoint> spiral = new ArrayList<>();
        for (int index = 0; index < 30_000; index++) {
            double angle = index / 1000.0;
            spiral.add(point(angle * Math.cos(angle), angle * Math.sin(angle), index));
            strokes.add(spiral.get(index), index == 12_345);
        }
        List<PathPoint> kept = strokes.finish();

        assertThat(kept).hasSizeBetween(200, 500).contains(spiral.get(0), spiral.get(12_345), spiral.get(29_999));
        for (int stroke = 1; stroke < kept.size(); stroke++) {
            PathPoint from = kept.get(stroke - 1);
            PathPoint to = kept.get(stroke);
            assertThat(spiral.subList(from.line(), to.line()))
                    .allMatch(point -> point.distanceMm(from, to) <= strokes.errorMm());
        }
    }

    @Test
    void whatIsTooDenseForStrokesIsACloudWithAllItsTime() {
        Random random = new Random(1);
        Strokes strokes = new Strokes(500);
        Cloud cloud = new Cloud(500);
        IntStream.range(0, 20_000).forEach(index -> {
            PathPoint point = point(100 * random.nextDouble(), 100 * random.nextDouble(), index);
            strokes.add(point, false);
            cloud.add(point);
        });
        List<PathPoint> cubes = cloud.finish();

        assertThat(strokes.finish()).isEmpty();
        assertThat(cubes).hasSizeBetween(350, 500);
        assertThat(cubes.stream().mapToDouble(PathPoint::cutS).sum()).isCloseTo(20_000, within(1e-6));
    }

    @Test
    void aClockCarriesItsRounding() {
        assertThat(Wording.clock(59.996, 59.999)).isEqualTo("0:01:00.00");
        assertThat(Wording.clock(3599.96, 3000)).isEqualTo("1:00:00.0");
        assertThat(Wording.clock(90_061, 90_061)).isEqualTo("25:01:01");
    }

    private static PathPoint point(double x, double y, int index) {
        return new PathPoint(x, y, 0, 1, 1, 0, index);
    }
}
