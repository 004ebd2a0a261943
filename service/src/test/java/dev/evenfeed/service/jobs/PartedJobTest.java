package dev.evenfeed.service.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.MachineMapper;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.LimitBinding;
import dev.evenfeed.v1.LimitKind;
import dev.evenfeed.v1.LimitUse;
import dev.evenfeed.v1.PlannedFeed;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.ProgrammedFeed;
import dev.evenfeed.v1.Smoothing;
import dev.evenfeed.v1.StreamHeader;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A circle of 100 mm radius in 1,200 chords for each turn, three times round at 50 mm/s. */
class PartedJobTest {
    private static final int MOVES = 3600;
    private static final double LENGTH_MM = 6 * Math.PI * 100;
    private static final AxisLimits USUAL = new AxisLimits(500, 2000, 50_000);
    private static final Machine MILL = Machine.of(Map.of(Axis.X, USUAL, Axis.Y, USUAL, Axis.Z, USUAL), 0.001);
    private static final ServiceListener DEAF = new ServiceListener() {};

    private final List<Event> events = new ArrayList<>();

    @Test
    void theHeaderSumsTheParts() {
        StreamHeader header = run(job(circle()), planned(MILL));
        assertThat(header.getFitReport().getLengthMm()).isCloseTo(LENGTH_MM, within(0.2));
        assertThat(header.getFitReport().getSmoothing().getSourceBlockCount()).isEqualTo(MOVES);
        assertThat(header.getFitReport().getSmoothing().getDeviationBoundMm()).isBetween(1e-4, 0.01);
        // One ramp of 2 sqrt(v / J) is lost at the two ends together.
        assertThat(header.getDurationS()).isCloseTo(LENGTH_MM / 50 + 0.063, within(0.02));
        assertThat(header.getPlanningReport().getStopCount()).isZero();
        assertThat(header.getPlanningReport().getLimitUsesList())
                .extracting(LimitUse::getKind)
                .startsWith(LimitKind.LIMIT_KIND_FEED, LimitKind.LIMIT_KIND_CHORD_ERROR, LimitKind.LIMIT_KIND_VELOCITY)
                .hasSize(8);
        List<LimitBinding> atFeed = header.getPlanningReport().getBindingsList().stream()
                .filter(binding -> binding.getKind() == LimitKind.LIMIT_KIND_FEED)
                .toList();
        assertThat(atFeed).hasSize(1);
        assertThat(atFeed.get(0).getToMm() - atFeed.get(0).getFromMm()).isCloseTo(LENGTH_MM, within(5.0));
        assertThat(events).filteredOn(Event::waits).extracting(Event::words).containsExactly("S9000 M3");
        assertThat(header.getEventTotals().getEventCount()).isEqualTo(events.size());
        assertThat(header.getLiveControl().getBrakingTickCount()).isPositive();
    }

    @Test
    void aRestartLeavesOutWholeParts() {
        Feed asGiven = Feed.newBuilder()
                .setProgrammed(ProgrammedFeed.getDefaultInstance())
                .build();
        StreamHeader header = run(job(circle()).setFromLine(3 + MOVES / 2), asGiven);
        assertThat(header.getDurationS()).isCloseTo(LENGTH_MM / 100, within(0.005));
        assertThat(header.getTickCount()).isEqualTo(1 + (long) Math.ceil(1000 * header.getDurationS()));
        assertThat(header.getFitReport().getRestart().getStartPointList()).containsExactly(-200.0, 0.0, 0.0);
        assertThat(events.get(0).tick()).isZero();
        assertThat(events).extracting(Event::words).anyMatch(words -> words.contains("M3"));
    }

    @Test
    void faultsNameTheirLineInAnyPart() {
        String deep = circle() + "G1 Z-3.\n";
        assertThatThrownBy(() -> run(job(deep), planned(MILL.withMinPosition(Axis.Z, -2))))
                .hasMessageContaining("circle.nc: line " + (MOVES + 3) + ": ")
                .hasMessageContaining("travel limit");
        assertThatThrownBy(() -> run(job(circle()).setFromLine(9999), planned(MILL)))
                .hasMessageContaining("job.from_line")
                .hasMessageContaining("nothing moves");
        assertThatThrownBy(() ->
                        run(job(circle()).setSmoothing(Smoothing.newBuilder().setFromProgram(true)), planned(MILL)))
                .hasMessageContaining("G64 P");
    }

    /** The spindle is started again and again, which must not stop the tool in any part. */
    private static String circle() {
        StringBuilder text = new StringBuilder("S9000 M3\nG21 G90 G1 F3000.\n");
        for (int move = 1; move <= MOVES; move++) {
            double angle = 2 * Math.PI * move / 1200;
            text.append(String.format(
                    Locale.ROOT,
                    "X%.4f Y%.4f%s\n",
                    100 * Math.cos(angle) - 100,
                    100 * Math.sin(angle),
                    move % 333 == 0 ? " M3" : ""));
        }
        return text.toString();
    }

    private static Job.Builder job(String text) {
        return Job.newBuilder()
                .setProgram(Program.newBuilder().setName("circle.nc").setContent(ByteString.copyFromUtf8(text)))
                .setSmoothing(Smoothing.newBuilder().setToleranceMm(0.01));
    }

    private static Feed planned(Machine machine) {
        return Feed.newBuilder()
                .setPlanned(PlannedFeed.newBuilder()
                        .setMachine(MachineMapper.toMessage(machine))
                        .setProgrammed(ProgrammedFeed.getDefaultInstance()))
                .build();
    }

    private StreamHeader run(Job.Builder job, Feed feed) {
        JobRunner.Order order =
                new JobRunner(Limits.defaults(), DEAF).admit(job.build(), feed, Period.ofSeconds(0.001));
        PartedJob parted = new PartedJob(order.job(), order.options(), Limits.defaults(), DEAF, 600);
        AtomicLong reserved = new AtomicLong();
        Work work = Work.serial().reservingFrom(reserved::addAndGet);
        Map<Integer, ByteString> parts = new HashMap<>();
        ByteString content = job.getProgram().getContent();
        FileBytes file = new FileBytes() {
            @Override
            public long size() {
                return content.size();
            }

            @Override
            public InputStream open() {
                return content.newInput();
            }
        };
        JobOutline outline =
                JobOutline.parse(parted.split(file, true, parts::put, work).toBytes());
        assertThat(outline.partCount()).isGreaterThan(1);
        List<PartedJob.Result> results = IntStream.range(0, outline.partCount())
                .mapToObj(index -> parted.compute(order, outline, parts.get(index), work))
                .toList();
        PartedJob.Results stored = new PartedJob.Results() {
            @Override
            public ByteString summary(int index) {
                return results.get(index).summary();
            }

            @Override
            public ByteString motion(int index) {
                return results.get(index).motion();
            }
        };
        PartAssembly assembly = parted.assemble(order, outline, stored, 7, work);
        assembly.forEachRemaining(segment -> events.addAll(segment.events()));
        assertThat(reserved).hasValue(0);
        return assembly.header();
    }
}
