package dev.evenfeed.service.store;

import java.util.function.BooleanSupplier;

/** Has idle workers look at the queue more often while a job is being split, since another replica cannot wake them. */
final class SplitLookout implements Runnable {
    /** How often it is run in a poll interval. */
    static final int RUNS_PER_POLL = 10;

    private final Database database;
    private final PlanQueue queue;
    private final BooleanSupplier hasIdleWorker;
    private int runsSinceAsking;
    private boolean partsAreComing;

    SplitLookout(Database database, PlanQueue queue, BooleanSupplier hasIdleWorker) {
        this.database = database;
        this.queue = queue;
        this.hasIdleWorker = hasIdleWorker;
    }

    @Override
    public void run() {
        if (!hasIdleWorker.getAsBoolean()) {
            return;
        }
        if (partsAreComing) {
            queue.announce();
        }
        if (++runsSinceAsking == RUNS_PER_POLL) {
            runsSinceAsking = 0;
            partsAreComing = isSplitting();
        }
    }

    private boolean isSplitting() {
        String sql =
                "SELECT 1 FROM plans WHERE finished_ms IS NULL AND program_bytes IS NOT NULL AND job_part_count IS NULL LIMIT 1";
        try {
            return !database.access(() -> database.jdbc().queryForList(sql)).isEmpty();
        } catch (StoreUnavailableException | CorruptPlanException logged) {
            return false;
        }
    }
}
