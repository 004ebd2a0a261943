package dev.evenfeed.api;

import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.WatchPlanRequest;
import dev.evenfeed.v1.WatchPlanResponse;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.StatusException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows a plan until it is ready or has failed, across broken connections and servers. */
final class PlanWatch {
    /** A watch is silent while nothing changes, so only a new one shows that the server is still there. */
    private static final Duration RENEW_AFTER = Duration.ofSeconds(20);

    private final Servers servers;
    private final WatchPlanRequest request;
    private final Consumer<Plan> onChange;
    private final Retries retries;
    private @Nullable Plan latest;
    private boolean answered;

    PlanWatch(Servers servers, String planId, Consumer<Plan> onChange) {
        this.servers = servers;
        this.request = WatchPlanRequest.newBuilder().setPlanId(planId).build();
        this.onChange = onChange;
        this.retries = new Retries(servers.count(), Retries.DEFAULT_WINDOW);
    }

    Plan await(@Nullable Deadline deadline) throws InterruptedException {
        int server = servers.preferred();
        while (true) {
            answered = false;
            Deadline renewal = Deadline.after(RENEW_AFTER.toNanos(), TimeUnit.NANOSECONDS);
            try {
                return watch(server, deadline == null ? renewal : renewal.minimum(deadline));
            } catch (StatusException broken) {
                if (!Retries.isPassing(broken.getStatus())
                        || servers.isClosed()
                        || Context.current().isCancelled()
                        || (deadline != null && deadline.isExpired())
                        || !retries.failed()) {
                    throw new EvenfeedException(broken);
                }
                if (renewal.isExpired() && answered) {
                    continue;
                }
                if (renewal.isExpired()) {
                    servers.replaceConnection(server);
                }
                server = servers.after(server);
            }
            TimeUnit.NANOSECONDS.sleep(retries.delayNanos());
        }
    }

    private Plan watch(int server, Deadline deadline) throws StatusException, InterruptedException {
        servers.reconnect(server);
        var call = PlanServiceGrpc.newBlockingV2Stub(servers.channel(server))
                .withMaxInboundMessageSize(EvenfeedClient.MAX_RESPONSE_BYTES)
                .withDeadline(deadline)
                .watchPlan(request);
        try {
            for (WatchPlanResponse response = call.read(); response != null; response = call.read()) {
                retries.succeeded();
                answered = true;
                Plan plan = response.getPlan();
                if (!plan.equals(latest)) {
                    latest = plan;
                    onChange.accept(plan);
                }
                if (plan.getState() == PlanState.PLAN_STATE_READY || plan.getState() == PlanState.PLAN_STATE_FAILED) {
                    return plan;
                }
            }
            throw Status.UNAVAILABLE
                    .withDescription("the watch ended before the plan was ready")
                    .asException();
        } finally {
            BlockingCalls.cancel(call, "the client stopped watching");
        }
    }
}
