package dev.evenfeed.service.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.MachineMapper;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.Slowdown;
import dev.evenfeed.core.review.CycleAccount;
import dev.evenfeed.core.review.MotionWalk;
import dev.evenfeed.core.review.PathGuide;
import dev.evenfeed.core.review.SlowStretch;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.Job;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a report says that the time goes, against the closed forms of an S-curve. */
class FindingsTest {
    private static final double VELOCITY = 200;
    private static final double ACCELERATION = 2000;
    private static final double JERK = 50_000;
    private static final JobRunner JOBS = new JobRunner(Limits.defaults(), new ServiceListener() {});

    /** From rest to 50 mm/s, which does not reach the acceleration's limit. Half of it is lost. */
    private static final double RAMP_S = 2 * Math.sqrt(50 / JERK);

    @Test
    void aSquareLosesARampAtEachCornerAndOneAtItsEnds() {
        CycleAccount account = account("G1 X100 F3000\nY100\nX0\nY0\n");

        assertThat(account.total().programmedCutS).isCloseTo(8, within(1e-6));
        assertThat(account.lostS(Slowdown.CORNER)).isCloseTo(3 * RAMP_S, within(0.006));
        assertThat(account.lostS(Slowdown.PROGRAM_STOP)).isCloseTo(RAMP_S, within(0.002));
        assertThat(account.meanProgrammedMmPerS()).isCloseTo(50, within(1e-6));
        assertThat(account.slowestStretches().subList(0, 3))
                .allMatch(stretch -> stretch.cause() == Slowdown.CORNER)
                .extracting(stretch ->
                        List.of(stretch.first().line(), stretch.last().line()))
                .containsExactlyInAnyOrder(List.of(2, 3), List.of(3, 4), List.of(4, 5));
    }

    @Test
    void aFeedPastAnAxisIsLostToItsTopSpeed() {
        assertThat(account("G1 X1000 F24000\n").lostS(Slowdown.AXIS_SPEED))
                .isCloseTo(1000 / VELOCITY - 1000 / 400.0, within(0.002));
    }

    @Test
    void aSmallCircleIsLostToItsCurve() {
        CycleAccount account = account("G2 X0 Y0 I1 J0 F12000\n".repeat(20));
        double lengthMm = 40 * Math.PI;

        // One axis alone would allow a speed of cbrt(J r^2), and two at 45 degrees an eighth more.
        assertThat(account.lostS(Slowdown.CURVE))
                .isBetween(
                        lengthMm / (1.13 * Math.cbrt(JERK)) - lengthMm / 200,
                        lengthMm / (0.9 * Math.cbrt(JERK)) - lengthMm / 200);
        assertThat(account.slowestStretches())
                .isNotEmpty()
                .extracting(SlowStretch::cause)
                .containsOnly(Slowdown.CURVE);
    }

    @Test
    void aRampBetweenFeedsIsAChangeOfFeed() {
        // From 60 to 10 mm/s and back, at a mean of 35 mm/s. The quickest ramps undershoot, and lose a little less.
        assertThat(account("G1 X100 F3600\nX110 F600\nX210 F3600\n").lostS(Slowdown.FEED_CHANGE))
                .isBetween(1.6 * RAMP_S * (1 - 35 / 60.0), 2.1 * RAMP_S * (1 - 35 / 60.0));
    }

    @Test
    void aSlightTurnIsAKink() {
        CycleAccount account = account("G1 X100 F3000\nX200 Y0.3\n");

        assertThat(account.lostS(Slowdown.JOINT)).isBetween(0.005, RAMP_S);
        assertThat(account.lostS(Slowdown.CORNER)).isZero();
    }

    @Test
    void eachToolHasItsOwnCutsRapidsAndDwells() {
        CycleAccount account =
                account("T1 M6\nT2\nG1 X50 F3000\nG4 P1.5\nM6\nG4 P0.25\nG0 X250\nG1 X350\nM61 Q1\nG1 X400\n");
        CycleAccount.Times first = account.byTool().get("T1");
        CycleAccount.Times second = account.byTool().get("T2");

        assertThat(account.byTool()).containsOnlyKeys("T1", "T2");
        assertThat(first.programmedCutS).isCloseTo(2, within(0.002));
        assertThat(first.dwellS).isCloseTo(1.5, within(0.003));
        assertThat(first.rapidS).isZero();
        assertThat(second.dwellS).isCloseTo(0.25, within(0.003));
        assertThat(second.rapidS).isCloseTo(1 + VELOCITY / ACCELERATION + ACCELERATION / JERK, within(0.05));
        assertThat(account.lostS(Slowdown.CORNER)).isZero();
    }

    @Test
    void aDwellIsNotWalkedTickByTick() {
        Subject subject = subject("G1 X1 F3000\nG4 P90000.\nG1 X2\n", 0);
        AtomicInteger steps = new AtomicInteger();
        walk(subject, step -> steps.incrementAndGet());

        assertThat(steps.get()).isLessThan(1000);
        assertThat(ReportPage.render("", "", subject, List.of(), Work.serial())).contains("<strong>25:00:00</strong>");
    }

    @Test
    void theDeviationAtARightAngleIsTheDistanceToTheNearerSide() {
        AtomicInteger moved = new AtomicInteger();
        walk(subject("G1 X10 F3000\nY10\n", 0.05), step -> {
            double toFirst = Math.hypot(step.point[1], Math.max(0, step.point[0] - 10));
            double toSecond = Math.hypot(step.point[0] - 10, Math.min(0, step.point[1]));
            assertThat(step.deviationMm).isCloseTo(Math.min(toFirst, toSecond), within(1e-9));
            moved.addAndGet(step.deviationMm > 0.01 ? 1 : 0);
        });
        assertThat(moved.get()).isPositive();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void everySecondIsBookedOnce(int seed) {
        Random random = new Random(seed);
        StringBuilder program = new StringBuilder();
        double programmedS = 0;
        for (int move = 0; move < 40; move++) {
            double x = (1 + random.nextInt(300)) / 100.0;
            double y = random.nextInt(3) * random.nextInt(100) / 100.0;
            int feed = 600 * (1 + random.nextInt(3) * random.nextInt(15));
            switch (random.nextInt(8)) {
                case 0 -> program.append(String.format(Locale.ROOT, "G91 G0 X%.2f\n", x));
                case 1 -> program.append(random.nextBoolean() ? "G4 P0.05\n" : "T" + move + " M6\n");
                case 2 -> {
                    program.append(String.format(Locale.ROOT, "G91 G3 Y%.2f J%.2f F%d\n", 2 * x, x, feed));
                    programmedS += 60 * Math.PI * x / feed;
                }
                default -> {
                    program.append(String.format(Locale.ROOT, "G91 G1 X%.2f Y%.2f F%d\n", x, y, feed));
                    programmedS += 60 * Math.hypot(x, y) / feed;
                }
            }
        }
        Subject subject = subject(program.toString(), seed % 2 * 0.002);
        CycleAccount account = Findings.of(subject, Work.serial()).account();
        CycleAccount.Times times = account.total();
        double[] lostS =
                Arrays.stream(Slowdown.values()).mapToDouble(account::lostS).toArray();

        assertThat(times.totalS()).isCloseTo(subject.header().getDurationS(), within(1e-9));
        assertThat(times.programmedCutS + Arrays.stream(lostS).sum()).isCloseTo(times.cutS, within(1e-9));
        assertThat(Arrays.stream(lostS)).allMatch(seconds -> seconds >= 0);
        assertThat(times.programmedCutS).isCloseTo(programmedS, within(0.01 * programmedS));
    }

    private static void walk(Subject subject, MotionWalk.Observer observer) {
        JobRunner.Order order = subject.order();
        try (PathGuide guide =
                new PathGuide(subject.path(), order.feed().given(), order.machine(), order.period(), Work.serial())) {
            new MotionWalk(subject.segments(), guide, Work.serial())
                    .run(0, subject.header().getTickCount(), List.of(observer));
        }
    }

    private static CycleAccount account(String moves) {
        return Findings.of(subject(moves, 0), Work.serial()).account();
    }

    /** The moves start on line 2. */
    private static Subject subject(String moves, double toleranceMm) {
        Job.Builder job = Job.newBuilder();
        job.getProgramBuilder()
                .addAllStartPosition(List.of(0.0, 0.0, 0.0))
                .setContent(ByteString.copyFromUtf8("G21 G90 G17\n" + moves));
        if (toleranceMm > 0) {
            job.getSmoothingBuilder().setToleranceMm(toleranceMm);
        }
        AxisLimits axis = new AxisLimits(VELOCITY, ACCELERATION, JERK);
        Feed.Builder feed = Feed.newBuilder();
        feed.getPlannedBuilder()
                .setMachine(MachineMapper.toMessage(Machine.of(Map.of(Axis.X, axis, Axis.Y, axis), 0.001)))
                .getProgrammedBuilder();
        return Subject.ofJob(JOBS, JOBS.admit(job.build(), feed.build(), Period.ofSeconds(0.001)), Work.serial());
    }
}
