package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.CreatePlanResponse;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanState;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "create",
        header = "Store a job, wait until it is computed, and print the plan's id.",
        description = "The id comes from the job, the feed and the period, so creating a plan again is safe.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", "Example:", "  evenfeed plan create examples/maple-leaf.json --feed 25mm/s --name leaf"})
final class PlanCreateCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "An NC program, a DXF drawing or JSON; - is standard input.")
    String file = "";

    @Mixin
    FeedFlags feedFlags = new FeedFlags();

    @Option(names = "--name", paramLabel = "TEXT", description = "A name for people. Default: the file's name.")
    @Nullable
    String name;

    @Option(names = "--label", paramLabel = "KEY=VALUE", description = "A label; repeatable.")
    Map<String, String> labels = new LinkedHashMap<>();

    @Option(names = "--no-wait", description = "Print the id as soon as the job is stored.")
    boolean noWait;

    @Mixin
    ToolpathFlags toolpathFlags = new ToolpathFlags();

    @Mixin
    RestartFlags restartFlags = new RestartFlags();

    @Mixin
    PlanServerFlags serverFlags = new PlanServerFlags();

    PlanCreateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        FeedInput feed = feedFlags.read(console, toolpathFlags.hasSetup());
        try (Connection connection = serverFlags.connect()) {
            Refusals refusals = new Refusals(connection.name(), file, feed);
            Plan plan = create(connection, feed, refusals);
            if (!noWait) {
                plan = await(connection, plan.getId());
            }
            if (plan.getState() == PlanState.PLAN_STATE_FAILED) {
                CommandFailure failure = refusals.explain(plan.getFailure());
                console.error(failure.text());
                console.note("The plan " + plan.getId() + " is kept as failed; 'evenfeed plan delete' removes it.");
                return failure.exitStatus();
            }
            console.warn(file, plan.getHeader().getWarningsList());
            SmoothingText.of(plan.getHeader().getFitReport()).ifPresent(console::note);
            RestartText.of(plan.getHeader().getFitReport()).ifPresent(console::note);
            if (plan.getHeader().hasPlanningReport()) {
                PlanningTable.printUses(
                        console,
                        plan.getHeader().getPlanningReport(),
                        plan.getHeader().getFitReport());
            }
            console.print(plan.getId());
        }
        return 0;
    }

    private CreatePlanRequest request(Job job, FeedInput feed) {
        CreatePlanRequest.Builder request = CreatePlanRequest.newBuilder()
                .setJob(restartFlags.restart(job))
                .setFeed(feed.feed())
                .setDisplayName(Objects.requireNonNullElse(name, InputFile.shortName(file)))
                .setFileName(InputFile.shortName(file))
                .setMachineName(feed.machineName())
                .putAllLabels(labels);
        feed.periodS().ifPresent(request::setPeriodS);
        return request.build();
    }

    private Plan create(Connection connection, FeedInput feed, Refusals refusals) {
        try (JobInput input = toolpathFlags.input(file, console);
                ProgressLine progress = new ProgressLine(console)) {
            CreatePlanResponse created = input.createPlan(connection.client(), request(input.job(), feed), progress);
            progress.end();
            if (created.getRequeued()) {
                console.note("This plan failed before, and is computed again. It keeps its name and labels.");
            } else if (created.getAlreadyExisted()) {
                console.note("This plan already exists, and keeps its name and labels.");
            }
            return created.getPlan();
        } catch (EvenfeedException refusal) {
            throw refusals.explain(refusal);
        }
    }

    /** Each stage has a fraction of its own. */
    private static String activity(Plan plan) {
        String stage = plan.getProgress().getStage().replaceAll("\\p{Cc}", " ");
        return stage.isEmpty() ? "Waiting" : Character.toUpperCase(stage.charAt(0)) + stage.substring(1);
    }

    private Plan await(Connection connection, String id) {
        try (ProgressLine progress = new ProgressLine(console)) {
            return connection
                    .client()
                    .awaitPlan(
                            id,
                            plan -> progress.update(
                                    activity(plan), plan.getProgress().getFraction()));
        } catch (EvenfeedException lost) {
            console.note("The job was stored as the plan " + id + ".");
            throw Refusals.aboutPlans(connection).explain(lost);
        }
    }
}
