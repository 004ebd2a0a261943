package dev.evenfeed.cli;

import dev.evenfeed.v1.Event;
import dev.evenfeed.v1.EventTotals;
import java.util.regex.Pattern;
import tools.jackson.core.io.NumberOutput;

/** Events as rows of CSV, and their totals for people. */
final class EventText {
    static final String CSV_HEADING = "tick,t,line,words,waits,handover";

    /** A spreadsheet computes a cell that starts so, quoted or not. */
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@]");

    private EventText() {}

    static String csvRow(Event event, double periodS) {
        String words = PlanText.plain(event.getWords());
        return String.join(
                ",",
                Long.toString(event.getTick()),
                NumberOutput.toString(event.getTick() * periodS, true),
                Integer.toString(event.getSourceLine()),
                "\"" + (FORMULA.matcher(words).lookingAt() ? "'" : "") + words.replace("\"", "\"\"") + "\"",
                Boolean.toString(event.getWaits()),
                Boolean.toString(event.getHandover()));
    }

    static String totals(EventTotals totals) {
        return "events: " + totals.getEventCount() + "; waiting: " + totals.getWaitingCount() + "; handed over: "
                + totals.getHandoverCount();
    }
}
