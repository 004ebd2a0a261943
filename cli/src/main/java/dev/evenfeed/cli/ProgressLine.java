package dev.evenfeed.cli;

import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;

/** One line on a terminal that shows how long work is going. Short work, and work without a terminal, shows nothing. */
final class ProgressLine implements AutoCloseable {
    private static final long DELAY_MS = 700;
    private static final long REDRAW_MS = 200;
    private static final String ERASE = "\r\u001B[K";

    private final Console console;
    private final Timer timer = new Timer("progress", true);
    private String activity = "";
    private long startNanos;
    private double fractionDone;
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
        this.fractionDone = fractionDone;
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
            // A remote fit reports no fraction.
            String share = fractionDone > 0 ? (int) (100 * fractionDone) + " %, " : "";
            print(activity + ": " + share + elapsed.toSeconds() + " s");
        }
    }

    private void print(String text) {
        console.err().print(ERASE + text);
        console.err().flush();
        drawn = !text.isEmpty();
    }
}
