package dev.evenfeed.service.store;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.logging.LogLevel;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.FixedDelay;
import dev.evenfeed.core.Internal;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;

/** This replica's workers. db-scheduler gives each task to one of them, and revives the tasks of those that die. */
@Internal
public final class PlanWorkers implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PlanWorkers.class);
    private static final Duration STOP_WAIT = Duration.ofSeconds(10);
    private static final long SHORTEST_LOOKOUT_MS = 10;

    /**
     * How many workers there are, and their times.
     *
     * @param workerCount plans, or steps of plans, computed at once; with 0 this replica only serves
     * @param heartbeat how often a worker shows that it lives
     * @param takeover how long a silent worker keeps its plan; at least {@link #LEAST_MISSED_HEARTBEATS} heartbeats
     * @param poll how often to look for work, store progress and try a failed write again
     * @param maxAttempts how often a step may lose its worker before its plan is abandoned
     */
    public record Options(int workerCount, Duration heartbeat, Duration takeover, Duration poll, int maxAttempts) {
        /** The least that db-scheduler accepts. */
        public static final int LEAST_MISSED_HEARTBEATS = 4;
    }

    private final JdbcPlanStore store;
    private final PlanComputer computer;
    private final Options options;
    private final Scheduler scheduler;
    private final Set<Attempt> running = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService reporter =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "evenfeed-plan-progress"));
    private volatile boolean stopping;

    private PlanWorkers(JdbcPlanStore store, PlanComputer computer, Options options, Retention retention) {
        this.store = store;
        this.computer = computer;
        this.options = options;
        ExecutorService pool = Executors.newFixedThreadPool(Math.max(1, options.workerCount()), this::workerThread);
        var sweep = Tasks.recurring("sweep-plans", FixedDelay.of(Retention.NOTICE))
                .execute((instance, context) -> retention.sweep(Instant.now()));
        scheduler = Scheduler.create(
                        store.database().connections(), task(PlanQueue.TASK_NAME), task(PlanQueue.LARGE_TASK_NAME))
                .startTasks(sweep)
                .jdbcCustomization(PlanQueue.DIALECT)
                .enablePriority()
                .threads(Math.max(1, options.workerCount()))
                .executorService(pool)
                .pollingInterval(options.poll())
                .heartbeatInterval(options.heartbeat())
                .missedHeartbeatsLimit(Math.toIntExact(options.takeover().dividedBy(options.heartbeat())))
                .failureLogging(LogLevel.WARN, false)
                .shutdownMaxWait(STOP_WAIT)
                .build();
    }

    private Task<Void> task(String name) {
        return Tasks.custom(name, Void.class)
                .onFailure(this::runAgain)
                .onDeadExecutionRevive()
                .execute((instance, context) -> work(name, instance.getId(), context.getExecution().version)
                        ? new CompletionHandler.OnCompleteRemove<Void>()
                        : this::runAgain);
    }

    /** Begins to take plans from the store's queue, and turns at its sweep. */
    public static PlanWorkers start(JdbcPlanStore store, PlanComputer computer, Options options, Retention retention) {
        PlanWorkers workers = new PlanWorkers(store, computer, options, retention);
        if (options.workerCount() > 0) {
            workers.begin();
        }
        return workers;
    }

    /** db-scheduler lets a failure to pick a task escape. On a full disk that is a stack trace at every poll. */
    private Thread workerThread(Runnable work) {
        Thread thread = new Thread(work, "evenfeed-plan-worker");
        thread.setUncaughtExceptionHandler((ended, failure) -> {
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
            if (cause instanceof SQLException) {
                store.database().warn(cause);
            } else {
                LOG.error("A worker's thread failed", failure);
            }
        });
        return thread;
    }

    private void begin() {
        long pollMillis = options.poll().toMillis();
        ScheduledFuture<?> unused = reporter.scheduleWithFixedDelay(
                () -> running.forEach(Attempt::checkIn), pollMillis, pollMillis, TimeUnit.MILLISECONDS);
        long lookoutMillis = Math.max(SHORTEST_LOOKOUT_MS, pollMillis / SplitLookout.RUNS_PER_POLL);
        ScheduledFuture<?> unusedToo = reporter.scheduleWithFixedDelay(
                new SplitLookout(store.database(), store.queue(), () -> running.size() < options.workerCount()),
                lookoutMillis,
                lookoutMillis,
                TimeUnit.MILLISECONDS);
        store.queue().onAnnouncement(scheduler::triggerCheckForDueExecutions);
        scheduler.start();
    }

    /** Cancels the running plans and hands them back to the queue. */
    @Override
    public void close() {
        stopping = true;
        scheduler.stop();
        reporter.shutdownNow();
    }

    /** Returns whether the entry is done with. */
    private boolean work(String name, String entry, long version) {
        if (stopping) {
            return false;
        }
        int separator = entry.indexOf(PlanQueue.PART_SEPARATOR);
        String task = separator < 0 ? entry : entry.substring(0, separator);
        if (name.equals(PlanQueue.LARGE_TASK_NAME)) {
            store.restarts().ifSplitByAnother(computer.release(), task);
        }
        Database database = store.database();
        Optional<Attempt> attempt = separator < 0
                ? PlanClaim.take(database, store.queue(), task, version, options.maxAttempts(), computer.conditions())
                        .map(claim -> new PlanAttempt(claim, () -> stopping, options.poll()))
                : PartClaim.take(
                                database,
                                store.queue(),
                                task,
                                Integer.parseInt(entry.substring(separator + 1)),
                                version,
                                options.maxAttempts())
                        .map(claim -> new PartAttempt(claim, () -> stopping, options.poll()));
        // If a later worker has the entry, its version has moved on, and db-scheduler refuses to remove it.
        boolean ended = attempt.map(this::run).orElse(true);
        // The step may have queued the next.
        store.queue().announce();
        if (separator < 0 && name.equals(PlanQueue.LARGE_TASK_NAME)) {
            new PlanRemoval(database).dropEndedJobs(() -> stopping);
        }
        return ended;
    }

    private boolean run(Attempt attempt) {
        running.add(attempt);
        try {
            return attempt.run(store, computer);
        } finally {
            running.remove(attempt);
        }
    }

    private void runAgain(ExecutionComplete ended, ExecutionOperations<Void> task) {
        task.reschedule(ended, Instant.now().plus(options.poll()));
    }
}
