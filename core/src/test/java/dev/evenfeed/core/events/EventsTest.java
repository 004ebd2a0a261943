package dev.evenfeed.core.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.smoothing.PathSmoother;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventsTest {
    private static final Period PERIOD = Period.ofSeconds(0.001);
    private static final AxisLimits AXIS = new AxisLimits(200, 2000, 50_000);
    private static final Machine MACHINE = Machine.of(Map.of(Axis.X, AXIS, Axis.Y, AXIS), 0.001);
    private static final Block LINE = Block.of(Shapes.line(0, 0, 10, 0));

    @ParameterizedTest
    @CsvSource({
        "M0|M01|T2 M06|M60|M19|M66 P1 L3|M13|G28 (HANDOVER), WWWWWWWW",
        "T2|S100|M5|M7|M8|M9|M62 P1|M61 Q1|M30|M600|M6.5|G55 (APPLIED), ............",
        "S100 M3|S200 M3|M4|m 04|M8|M4|M3., W.W...W",
        "M3|M5|M3|M6|M3|M19|M3|M0|M3|M1|M3|M29|M3|G28 (HANDOVER)|M3, W.WWWWWWWWW.WWW",
        "M3|M6 M3|M3|M3 M0|M3, WW.WW",
        "M3|M3 $1|M3 $1|M5 $1|M3|M3 $1|M5 $-1|M3|M3 $1|M4 $-1|M3, WW...W.WWWW",
        "(M6)|ITEM6|M8 ; M0|S100M3, ...W"
    })
    void theWordsAndTheSpindleDecideWhatWaits(String notes, String expected) {
        Block block = LINE.withNotes(Arrays.stream(notes.split("\\|", -1))
                .map(words -> new Note(1, words, false))
                .toList());
        assertThat(followed(block).stream().map(event -> event.waits() ? "W" : "."))
                .containsExactly(expected.split(""));
    }

    @Test
    void longWordsAreSplitAndOnlyTheLastPieceWaits() {
        String words = "G1 X1. ".repeat(100) + "\u20AC\uD83D\uDE00".repeat(100) + " (HANDOVER)";
        List<Event> events = followed(LINE.withNotes(List.of(new Note(7, words, true))));
        assertThat(events.stream().map(Event::words).collect(Collectors.joining()))
                .isEqualTo(words);
        assertThat(events.get(0).words()).endsWith(" ");
        for (Event event : events) {
            boolean last = event.index() == events.size() - 1;
            byte[] bytes = event.words().getBytes(UTF_8);
            assertThat(bytes.length).isLessThanOrEqualTo(Event.MAX_WORDS_BYTES);
            assertThat(event).isEqualTo(new Event(event.index(), 1000, 7, new String(bytes, UTF_8), last, last));
        }
    }

    @Test
    void atAConstantFeedTheTicksFollowFromLengthsAndDwells() {
        List<Event> events = followed(
                LINE.withNotes(List.of(new Note(1, "M3", false), new Note(3, "M8", false, 2)))
                        .withPauseBeforeS(2),
                Block.of(Shapes.line(10, 0, 12.345, 0)).withNotes(List.of(new Note(5, "S1", true))),
                Block.of(Shapes.line(12.345, 0, 12.346, 0)).withNotes(List.of(new Note(6, "S2", true))),
                Block.of(Shapes.line(12.346, 0, 20, 0))
                        .withNotes(List.of(new Note(7, "M5", true), new Note(9, "M30", true, 0.5)))
                        .withPauseAfterS(0.5));
        assertThat(events).extracting(Event::tick).containsExactly(0L, 2000L, 3235L, 3235L, 4000L, 4500L);
    }

    @Test
    void aNoteOutsideItsDwellIsRefused() {
        for (double seconds : new double[] {-1, 3, Double.NaN}) {
            Block block =
                    LINE.withNotes(List.of(new Note(1, "M8", false, seconds))).withPauseBeforeS(2);
            assertThatThrownBy(() -> Toolpath.of(List.of(block)))
                    .hasMessageContaining("blocks[0].notes[0].after_dwell_s");
        }
    }

    @Test
    void onRandomPlansNoEventIsLostAndTheToolStandsWhereOneWaits() {
        for (int seed = 0; seed < 60; seed++) {
            RandomProgram program = new RandomProgram(new Random(new Random(seed).nextLong()));
            Toolpath toolpath = Events.withStops(Toolpath.of(program.blocks));
            if (seed % 2 == 1) {
                toolpath = PathSmoother.smooth(toolpath, SmoothingOptions.within(0.01), Work.serial());
            }
            FittedToolpath path = Shapes.fitted(toolpath);
            FeedProfile profile = FeedPlanner.of(MACHINE, PERIOD)
                    .plan(path, Feed.constant(100), Work.serial())
                    .profile();
            List<Event> events = Events.of(path, profile, PERIOD);
            assertThat(events).as("seed %d", seed).hasSameSizeAs(program.places);
            assertThat(events).extracting(Event::tick).isSorted();
            Player player = Player.of(path, profile, PERIOD);
            Tick tick = new Tick();
            for (Event event : events) {
                String name = "seed " + seed + ", " + event;
                assertThat(event.index()).as(name).isEqualTo(event.sourceLine() - 1);
                double[] place = program.places.get((int) event.index());
                player.seek(event.tick());
                assertThat(player.next(tick)).as(name).isTrue();
                assertThat(Math.hypot(tick.xMm() - place[0], tick.yMm() - place[1]))
                        .as(name)
                        .isLessThan(event.waits() ? 1e-9 : 0.1001);
                if (event.waits()) {
                    assertThat(Math.abs(tick.feedMmPerS())).as(name).isLessThan(1e-9);
                }
                if (event.index() > 0) {
                    Event before = events.get((int) event.index() - 1);
                    double dwellS = place[2] - program.places.get((int) before.index())[2];
                    assertThat(event.tick() - before.tick()).as(name).isGreaterThanOrEqualTo(Math.round(1000 * dwellS));
                }
            }
        }
    }

    private static List<Event> followed(Block... blocks) {
        FittedToolpath path = Shapes.fitted(Toolpath.of(List.of(blocks)));
        return Events.of(path, Feed.constant(10).along(path), PERIOD);
    }

    /** Lines that turn slightly, from no length to several mm, with notes and dwells on both sides. */
    private static final class RandomProgram {
        private static final double[] LENGTHS_MM = {0, 1e-8, 1e-4, 0.02, 0.5, 3, 3};
        private static final List<String> WORDS = List.of("M0", "M3", "M5", "M8", "S100");

        final List<Block> blocks = new ArrayList<>();

        /** Of each note: x, y, and all the dwell before it. */
        final List<double[]> places = new ArrayList<>();

        private final Random random;
        private double x;
        private double y;
        private double dwelledS;

        RandomProgram(Random random) {
            this.random = random;
            double heading = 0;
            for (int index = 0; index < 10; index++) {
                double length = index == 5 ? 2 : LENGTHS_MM[random.nextInt(LENGTHS_MM.length)];
                heading += 0.05 * random.nextGaussian();
                double toX = x + length * Math.cos(heading);
                double toY = y + length * Math.sin(heading);
                Block block = beside(Block.of(Shapes.line(x, y, toX, toY)), false);
                x = toX;
                y = toY;
                blocks.add(beside(block, true));
            }
        }

        private Block beside(Block block, boolean afterMove) {
            double dwellS = random.nextInt(8) == 0 ? 0.02 : 0;
            List<Note> notes = new ArrayList<>(block.notes());
            for (double afterS : new double[] {0, dwellS}) {
                if (random.nextInt(5) == 0) {
                    places.add(new double[] {x, y, dwelledS + afterS});
                    notes.add(new Note(places.size(), WORDS.get(random.nextInt(WORDS.size())), afterMove, afterS));
                }
            }
            dwelledS += dwellS;
            Block noted = block.withNotes(notes);
            return dwellS == 0 ? noted : afterMove ? noted.withPauseAfterS(dwellS) : noted.withPauseBeforeS(dwellS);
        }
    }
}
