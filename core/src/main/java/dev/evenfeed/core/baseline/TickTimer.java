package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Work;

/** The least time per tick over several rounds of one method. Rounds of different methods should take turns. */
final class TickTimer {
    /** A round repeats a short path until it has this many ticks, so that the clock's own cost vanishes. */
    private static final long ROUND_TICKS = 200_000;

    private static final int MAX_ROUNDS = 12;

    /** Ticks between two looks at the cancellation. */
    private static final int CHUNK_TICKS = 1024;

    private final Interpolator method;
    private final Work work;
    private final long passes;
    private double parameterS = Double.POSITIVE_INFINITY;
    private double pointS = Double.POSITIVE_INFINITY;

    /** Results end here, so that the compiler cannot drop the work. */
    double sink;

    TickTimer(Interpolator method, Work work) {
        this.method = method;
        this.work = work;
        passes = Math.max(1, ROUND_TICKS / (method.tickCount() + method.course.blockCount()));
    }

    /** Fewer for a long path, whose single pass outlasts the compiler's warming up. */
    static int roundCount(long tickCount) {
        return (int) Math.max(1, Math.min(MAX_ROUNDS, MAX_ROUNDS * ROUND_TICKS / tickCount));
    }

    void runRound() {
        parameterS = Math.min(parameterS, time(false));
        pointS = Math.min(pointS, time(true));
    }

    double parameterS() {
        return parameterS;
    }

    double pointS() {
        return pointS;
    }

    private double time(boolean whole) {
        long start = System.nanoTime();
        for (long pass = 0; pass < passes; pass++) {
            method.rewind();
            for (long tick = 0; tick < method.tickCount(); tick += CHUNK_TICKS) {
                work.checkCancelled();
                sink += whole ? playPoints() : playParameters();
            }
        }
        return (double) (System.nanoTime() - start) / 1e9 / (double) (passes * method.tickCount());
    }

    private double playParameters() {
        double sum = 0;
        for (int tick = 0; tick < CHUNK_TICKS && method.nextParameter(); tick++) {
            sum += method.parameter();
        }
        return sum;
    }

    private double playPoints() {
        double sum = 0;
        for (int tick = 0; tick < CHUNK_TICKS && method.nextPoint(); tick++) {
            sum += method.xMm() + method.yMm() + method.zMm();
        }
        return sum;
    }
}
