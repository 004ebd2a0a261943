package dev.evenfeed.cli;

import com.google.rpc.BadRequest.FieldViolation;
import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.formats.FeedTable;
import dev.evenfeed.formats.MachineFile;
import dev.evenfeed.v1.PlanFailure;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Restates a failed call, which names fields of a request, in the files, lines and flags that the user gave. */
record Refusals(String server, String toolpath, @Nullable FeedInput feed) {
    private static final Map<String, String> FLAG_OF_FIELD = Map.ofEntries(
            Map.entry("job.fit_options.tolerance", "--tolerance"),
            Map.entry("job.fit_options.method", "--method"),
            Map.entry("job.fit_options.max_gap_mm", "--max-gap"),
            Map.entry("compared_tolerances_mm", ReportCommand.COMPARE),
            Map.entry("job.smoothing", "--smooth"),
            Map.entry("job.smoothing.tolerance_mm", "--smooth"),
            Map.entry("job.smoothing.from_program", "--smooth"),
            Map.entry("job.smoothing.rotary_tolerance_deg", "--smooth-rotary"),
            Map.entry("feed.constant.feed_mm_per_s", "--feed"),
            Map.entry("feed.constant", "--feed"),
            Map.entry("feed.programmed.rapid_feed_mm_per_s", "--rapid-feed"),
            Map.entry("job.program.start_position", "--start"),
            Map.entry("nc_output.default_feed_mm_per_s", "--feed"),
            Map.entry("nc_output.clearance_z_mm", "--clearance"),
            Map.entry("job.from_line", "--from-line"),
            Map.entry("feed.max_override", "--max-override"),
            Map.entry("period_s", "--period"),
            Map.entry("from_tick", "--from-tick"));

    private static final Pattern NO_FEED = Pattern.compile("has no (?:programmed feed|feeds); give");
    private static final Pattern LOCATED = Pattern.compile("(line \\d+): (.*)");
    private static final Pattern MACHINE_FIELD = Pattern.compile("feed\\.machine(?:\\.(.+))?");
    private static final Pattern BLOCK_FIELD = Pattern.compile("job\\.toolpath\\.blocks\\[(\\d{1,9})].*");
    private static final Pattern TABLE_FIELD = Pattern.compile("feed\\.\\w+_table(?:\\.\\w+(?:\\[(\\d{1,9})])?)?");

    /** For calls that name no file. */
    static Refusals aboutPlans(Connection connection) {
        return new Refusals(connection.name(), "plan", null);
    }

    static String flagOf(String field) {
        return FLAG_OF_FIELD.getOrDefault(field, field);
    }

    CommandFailure explain(PlanFailure failure) {
        if (!failure.getField().isEmpty()) {
            String prefix = failure.getField() + ": ";
            String message = failure.getMessage();
            return badField(
                    failure.getField(), message.startsWith(prefix) ? message.substring(prefix.length()) : message);
        }
        return explain(Status.fromCodeValue(failure.getCode()).getCode(), failure.getReason(), failure.getMessage());
    }

    CommandFailure explain(EvenfeedException failure) {
        List<FieldViolation> violations = failure.fieldViolations();
        if (!violations.isEmpty()) {
            return badField(violations.get(0).getField(), violations.get(0).getDescription());
        }
        if (innermost(failure) instanceof OutOfMemoryError) {
            return CommandFailure.other(
                    toolpath + ": the answer of " + server
                            + " does not fit in this command's memory; allow more with, for example, EVENFEED_JAVA_OPTS=-Xmx8g");
        }
        Status.Code code = failure.status().getCode();
        // With a reason it is the server that answered, as when its database is down.
        if (code == Status.Code.UNAVAILABLE && failure.reason().isEmpty()) {
            return CommandFailure.other("no connection to " + server + ": " + rootCause(failure));
        }
        return explain(code, failure.reason().orElse(""), String.valueOf(failure.getMessage()));
    }

    private CommandFailure explain(Status.Code code, String reason, String message) {
        String aboutFile = toolpath + ": " + message;
        return switch (code) {
            case INVALID_ARGUMENT -> CommandFailure.badInput(aboutFile);
            case NOT_FOUND -> CommandFailure.badInput(server + ": " + message);
            case UNAUTHENTICATED, PERMISSION_DENIED ->
                CommandFailure.other(server + " refused: " + message + "; check " + AccessFlags.TOKEN_VARIABLE);
            case FAILED_PRECONDITION, UNIMPLEMENTED -> CommandFailure.other(server + ": " + message);
            // Trying again can help against overload, but not with input that is past a limit.
            case RESOURCE_EXHAUSTED ->
                reason.equals("OVERLOADED") ? CommandFailure.other(aboutFile) : CommandFailure.badInput(aboutFile);
            default -> CommandFailure.other(toolpath + ": " + server + " failed with " + code + ": " + message);
        };
    }

    private CommandFailure badField(String field, String reason) {
        // A ceiling comes from the same flags and files as a feed that is followed.
        return CommandFailure.badInput(describe(place(field.replace("feed.planned.", "feed.")), reason));
    }

    private String describe(String place, String reason) {
        Matcher located = LOCATED.matcher(reason);
        // The line is the toolpath's, also when a flag or another file is at fault.
        if (!place.equals(toolpath) && located.matches()) {
            return place + ": " + located.group(2) + " (" + toolpath + ": " + located.group(1) + ")";
        }
        return place + ": " + reason
                + (NO_FEED.matcher(reason).find() ? ", such as --feed 25mm/s, or a --profile" : "");
    }

    private String place(String field) {
        String flag = FLAG_OF_FIELD.get(field);
        if (flag != null) {
            return flag;
        }
        if (field.equals("display_name")) {
            return "--name";
        }
        if (field.startsWith("labels")) {
            return "--label";
        }
        InputFile<MachineFile> machine = feed == null ? null : feed.machine();
        Matcher limit = MACHINE_FIELD.matcher(field);
        if (machine != null && limit.matches()) {
            String key = limit.group(1);
            return key == null
                    ? machine.name()
                    : machine.name() + ": line " + machine.content().line(key) + ": " + key;
        }
        InputFile<FeedTable> table = feed == null ? null : feed.table();
        Matcher row = TABLE_FIELD.matcher(field);
        if (table != null && row.matches()) {
            return row.group(1) == null
                    ? table.name()
                    : table.name() + ": line " + table.content().line(Integer.parseInt(row.group(1)));
        }
        Matcher block = BLOCK_FIELD.matcher(field);
        return block.matches() ? toolpath + ": block " + block.group(1) : toolpath;
    }

    private static String rootCause(EvenfeedException failure) {
        Throwable cause = innermost(failure);
        return String.valueOf(
                cause instanceof StatusRuntimeException status
                        ? status.getStatus().getDescription()
                        : cause.getMessage());
    }

    private static Throwable innermost(EvenfeedException failure) {
        Throwable cause = failure.status().getCause();
        if (cause == null) {
            return failure;
        }
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return cause;
    }
}
