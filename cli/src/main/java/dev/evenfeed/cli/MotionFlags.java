package dev.evenfeed.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.v1.StreamPointsRequest;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Which motion to stream: that of a file and a feed, or a stored plan. */
final class MotionFlags {
    /** What a command does with the stream, once its warnings have been shown. */
    interface Reader {
        void read(PointStream stream, ProgressLine progress) throws IOException;
    }

    @Spec
    @Nullable
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "An NC program, a DXF drawing or JSON; - is standard input.")
    @Nullable
    String file;

    @Option(
            names = "--plan",
            paramLabel = "ID",
            description = "Use a stored plan in place of a file. The server is then " + PlanServerFlags.DEFAULT_SERVER
                    + " by default.")
    @Nullable
    String planId;

    @Mixin
    JobAndFeed definition = new JobAndFeed();

    @Mixin
    ServerFlags serverFlags = new ServerFlags();

    /** The flags that a plan was given when it was created. */
    static final class JobAndFeed {
        @Mixin
        FeedFlags feedFlags = new FeedFlags();

        @Mixin
        ToolpathFlags toolpathFlags = new ToolpathFlags();

        @Mixin
        RestartFlags restartFlags = new RestartFlags();
    }

    /** Refuses, before any work is done, a flag that has no meaning for a file without a machine. */
    void requireMachineFor(String flag) {
        if (file != null && planId == null && definition.feedFlags.machine == null) {
            throw CommandFailure.badInput(flag + " needs --machine");
        }
    }

    /** Adds the motion to a request that says what to send of it. */
    void stream(Console console, StreamPointsRequest.Builder request, Reader reader) throws IOException {
        if (planId != null && file == null) {
            streamPlan(planId, console, request, reader);
        } else if (file != null && planId == null) {
            streamFile(file, console, request, reader);
        } else {
            throw CommandFailure.badInput("give either a FILE or --plan ID");
        }
    }

    private void streamFile(String file, Console console, StreamPointsRequest.Builder request, Reader reader)
            throws IOException {
        FeedInput feed = definition.feedFlags.read(console, definition.toolpathFlags.hasSetup());
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = serverFlags.connect(progress::update)) {
            progress.begin("Reading");
            try (JobInput input = definition.toolpathFlags.input(file, console)) {
                request.setJob(definition.restartFlags.restart(input.job())).setFeed(feed.feed());
                feed.periodS().ifPresent(request::setPeriodS);
                call(
                        console,
                        () -> input.stream(connection.client(), request.build(), progress),
                        new Refusals(connection.name(), file, feed),
                        progress,
                        reader);
            }
        }
    }

    private void streamPlan(String planId, Console console, StreamPointsRequest.Builder request, Reader reader)
            throws IOException {
        CommandSpec fixed = requireNonNull(requireNonNull(spec).mixins().get("definition"));
        for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
            if (fixed.findOption(option.longestName()) != null) {
                throw CommandFailure.badInput(option.longestName()
                        + " does not go with --plan: a plan never changes; give it to 'evenfeed plan create'");
            }
        }
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = ServerFlags.connectTo(
                        requireNonNullElse(serverFlags.server, PlanServerFlags.DEFAULT_SERVER), serverFlags.access)) {
            request.setPlanId(PlanIdPrefix.resolve(connection, planId));
            call(
                    console,
                    () -> connection.client().streamPoints(request.build()),
                    Refusals.aboutPlans(connection),
                    progress,
                    reader);
        }
    }

    private static void call(
            Console console, Supplier<PointStream> start, Refusals refusals, ProgressLine progress, Reader reader)
            throws IOException {
        try (PointStream stream = start.get()) {
            progress.end();
            console.warn(refusals.toolpath(), stream.header().getWarningsList());
            SmoothingText.of(stream.header().getFitReport()).ifPresent(console::note);
            RestartText.of(stream.header().getFitReport()).ifPresent(console::note);
            reader.read(stream, progress);
        } catch (EvenfeedException refusal) {
            throw refusals.explain(refusal);
        }
    }
}
