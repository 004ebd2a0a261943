package dev.evenfeed.service;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes the service's thread pools. */
final class Threads {
    private Threads() {}

    /** A pool of at most {@code size} daemon threads, started as they are needed. */
    static ThreadPoolExecutor pool(
            String name, int size, BlockingQueue<Runnable> queue, RejectedExecutionHandler whenFull) {
        AtomicInteger started = new AtomicInteger();
        return new ThreadPoolExecutor(
                size,
                size,
                0,
                TimeUnit.SECONDS,
                queue,
                task -> {
                    Thread thread = new Thread(task, "evenfeed-" + name + "-" + started.incrementAndGet());
                    thread.setDaemon(true);
                    return thread;
                },
                whenFull);
    }
}
