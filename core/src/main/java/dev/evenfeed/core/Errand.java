package dev.evenfeed.core;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A step that a helper runs if one is free in time, and otherwise the thread that needs its result. */
@Internal
public final class Errand<T> {
    private final FutureTask<T> task;

    Errand(FutureTask<T> task) {
        this.task = task;
    }

    /** Throws what the step has thrown. */
    public T result() {
        task.run();
        try {
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the work was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }
}
