package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.Plan;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", header = "List all plans, newest first.", sortOptions = false)
final class PlanListCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    PlanServerFlags serverFlags = new PlanServerFlags();

    PlanListCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        try (Connection connection = serverFlags.connect()) {
            try {
                list(connection);
            } catch (EvenfeedException refusal) {
                throw Refusals.aboutPlans(connection).explain(refusal);
            }
        }
        return 0;
    }

    private void list(Connection connection) throws IOException {
        ListPlansRequest.Builder request = ListPlansRequest.newBuilder();
        boolean started = false;
        do {
            ListPlansResponse page = connection.client().listPlans(request.build());
            for (Plan plan : page.getPlansList()) {
                if (!started) {
                    started = true;
                    console.print(PlanText.heading(plan.getId().length()));
                }
                console.print(PlanText.row(plan));
            }
            request.setPageToken(page.getNextPageToken());
        } while (!request.getPageToken().isEmpty());
        if (!started) {
            console.note("There are no plans on " + connection.name() + ".");
        }
    }
}
