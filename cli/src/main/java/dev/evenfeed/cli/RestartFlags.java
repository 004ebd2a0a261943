package dev.evenfeed.cli;

import dev.evenfeed.v1.Job;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where in its file a motion starts. */
final class RestartFlags {
    @Option(
            names = "--from-line",
            paramLabel = "N",
            description = "Start from rest at the first move of this line or a later one. The first events restore "
                    + "the tool, spindle and coolant; the control brings the tool to the start point.")
    @Nullable
    Integer fromLine;

    Job restart(Job job) {
        return fromLine == null ? job : job.toBuilder().setFromLine(fromLine).build();
    }
}
