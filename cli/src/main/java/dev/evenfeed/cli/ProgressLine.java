package dev.evenfeed.cli;

import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;

/** One line on a terminal that shows how long work is going and how much is left. Short work, and work without a terminal, shows nothing. */
final class ProgressLine implements AutoCloseable {
    private static final long DELAY_MS = 700;
    private static final long REDRAW_MS = 200;

    /** Less progress tells too little of the pace. */
    private static final double LEAST_PROGRESS = 0.02;

    private static final String ERASE = "\r\u001B[K";

    private final Console console;
    private final Timer timer = new Timer("progress", true);
    private String activity = "";
    private long startNanos;
    private double fractionDone;

    /** The pace counts from the first progress, since the work may have waited, or have been under way before. */
    private long paceFromNanos;

    private double paceFromFraction;
    private boolean drawn;

    ProgressLine(Console console) {
        this.console = console;
        if (console.errIsTerminal()) {
            timer.schedule(
                    new TimerTask() {
                        @Override
                        public void run() {
                            draw();
                        }
                    },
                    REDRAW_MS,
                    REDRAW_MS);
        }
    }

    synchronized void begin(String activity) {
        this.activity = activity;
        startNanos = System.nanoTime();
        fractionDone = 0;
    }

    synchronized void update(double fractionDone) {
        if (this.fractionDone == 0 || fractionDone < paceFromFraction) {
            paceFromNanos = System.nanoTime();
            paceFromFraction = fractionDone;
        }
        this.fractionDone = fractionDone;
    }

    /** Begins the activity unless it is the current one. */
    synchronized void update(String activity, double fractionDone) {
        if (!activity.equals(this.activity)) {
            begin(activity);
        }
        update(fractionDone);
    }

    /** At the pace that took the work from one fraction to the other; empty if that is not known yet. */
    static String timeLeft(double fromFraction, double toFraction, Duration taken) {
        if (toFraction - fromFraction < LEAST_PROGRESS || toFraction >= 1) {
            return "";
        }
        double seconds = (double) taken.toMillis() / 1000 * (1 - toFraction) / (toFraction - fromFraction);
        return ", about " + (seconds < 120 ? (long) Math.ceil(seconds) + " s" : Math.round(seconds / 60) + " min")
                + " left";
    }

    /** Erases the line, so that something else can be printed. */
    synchronized void end() {
        activity = "";
        if (drawn) {
            print("");
        }
    }

    @Override
    public void close() {
        timer.cancel();
        end();
    }

    private synchronized void draw() {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
        if (!activity.isEmpty() && elapsed.toMillis() >= DELAY_MS) {
            // A remote fit of a small file reports no fraction.
            String share = fractionDone > 0 ? (int) (100 * fractionDone) + " %, " : "";
            print(activity + ": " + share + elapsed.toSeconds() + " s"
                    + timeLeft(paceFromFraction, fractionDone, Duration.ofNanos(System.nanoTime() - paceFromNanos)));
        }
    }

    private void print(String text) {
        console.err().print(ERASE + text);
        console.err().flush();
        drawn = !text.isEmpty();
    }
}
