package dev.evenfeed.core.feed;

import static dev.evenfeed.core.Shapes.fitted;
import static dev.evenfeed.core.Shapes.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.playback.FeedCursor;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class FeedTest {
    private final FittedToolpath path = fitted(line(0, 0, 100, 0));

    @Test
    void programmedFeedsChangeAtTheBlocks() {
        FittedToolpath blocks = fitted(Toolpath.of(List.of(
                Block.of(line(0, 0, 10, 0)).asRapid(),
                Block.of(line(10, 0, 30, 0)).withFeedMmPerS(10),
                Block.of(line(30, 0, 30, 5)).withFeedMmPerS(1))));
        FeedProfile profile = Feed.programmed(OptionalDouble.of(100)).along(blocks);
        assertThat(profile.durationS()).isCloseTo(0.1 + 2 + 5, within(1e-12));
        assertMotion(profile, 1.1, 20, 10);
        assertThatThrownBy(() -> Feed.programmed(OptionalDouble.empty()).along(blocks))
                .hasMessageStartingWith("rapid_feed_mm_per_s: block 0 is a rapid move");
        assertThatThrownBy(() -> Feed.programmed(OptionalDouble.empty()).along(path))
                .hasMessageStartingWith("block 0 has no programmed feed");
    }

    @Test
    void aDistanceTableAcceleratesEvenlyFromRestToRest() {
        FeedProfile profile = Feed.overDistance(new double[] {0, 10, 80, 100}, new double[] {0, 20, 20, 0})
                .along(path);
        assertThat(profile.durationS()).isCloseTo(1 + 3.5 + 2, within(1e-12));
        assertMotion(profile, 0.5, 2.5, 10);
        assertMotion(profile, 5.5, 95, 10);
    }

    @Test
    void aTimeTableMayPauseAndIsCutAtTheEndOfThePath() {
        FeedProfile profile =
                Feed.overTime(new double[] {0, 1, 21}, new double[] {0, 0, 40}).along(path);
        assertThat(profile.durationS()).isCloseTo(11, within(1e-12));
        assertMotion(profile, 0.5, 0, 0);
        assertMotion(profile, 4, 9, 6);
    }

    @Test
    void dwellsHoldTheToolAtTheirBlocks() {
        FittedToolpath dwelling = fitted(Toolpath.of(List.of(
                Block.of(line(0, 0, 25, 0)).withPauseBeforeS(1).withPauseAfterS(2),
                Block.of(line(25, 0, 100, 0)).withPauseAfterS(4))));
        FeedProfile steady = Feed.constant(25).along(dwelling);
        assertThat(steady.durationS()).isCloseTo(4 + 7, within(1e-12));
        assertMotion(steady, 3, 25, 0);
        assertMotion(steady, 5, 50, 25);
        assertMotion(steady, 10, 100, 0);
        // s = t^2 while moving.
        assertMotion(
                Feed.overDistance(new double[] {0, 100}, new double[] {0, 20}).along(dwelling), 3 + 7, 49, 14);
        assertThatThrownBy(() -> Feed.overTime(new double[] {0, 9}, new double[] {50, 50})
                        .along(dwelling))
                .hasMessageStartingWith("times_s: block 0 has a dwell");
    }

    @Test
    void badTablesAreRefusedWithTheirRow() {
        double[] rows = {0, 2, 4};
        assertThatThrownBy(() -> Feed.overTime(rows, new double[] {0, 10, 0}).along(path))
                .hasMessageStartingWith("times_s[2]: the table ends at 4 s, after 20 mm, but the path is 100");
        assertThatThrownBy(() -> Feed.overDistance(rows, new double[] {1, 1, 1}).along(path))
                .hasMessageEndingWith("the table must cover the path");
        assertThatThrownBy(() -> Feed.overDistance(rows, new double[] {1, 0, 0}))
                .hasMessageStartingWith("feeds_mm_per_s[2]: 0 follows a feed of 0");
        assertThatThrownBy(() -> Feed.overTime(new double[] {0, 2, 2}, rows))
                .hasMessageStartingWith("times_s[2]: 2 s is not above");
        assertThatThrownBy(() -> Feed.overTime(rows, new double[] {1, Double.NaN, 1}))
                .hasMessageStartingWith("feeds_mm_per_s[1]: NaN mm/s is out of range");
    }

    private static void assertMotion(FeedProfile profile, double timeS, double distanceMm, double feedMmPerS) {
        FeedCursor cursor = new FeedCursor(profile);
        cursor.moveTo(timeS);
        assertThat(cursor.distance(timeS)).isCloseTo(distanceMm, within(1e-11));
        assertThat(cursor.feed(timeS)).isCloseTo(feedMmPerS, within(1e-11));
    }
}
