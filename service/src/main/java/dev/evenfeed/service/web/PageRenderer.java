package dev.evenfeed.service.web;

import dev.evenfeed.core.Work;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.calls.ThreadPools;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Function;

/** Computes pages one at a time, on a thread that no fit needs. Views of one page share its computation and result. */
final class PageRenderer<K> implements AutoCloseable {
    static final int MAX_WAITING_PAGES = 8;

    /** A waiting view holds one of the places for requests of pages, which those that are ready need too. */
    private static final int MAX_WAITING_VIEWS = 64;

    /** A page has a few megabytes, however long its plan is. */
    private static final int KEPT_PAGES = 4;

    private final MemoryBudget memory;
    private final int maxSeconds;
    private final ThreadPoolExecutor thread = ThreadPools.pool(
            "page", 1, new LinkedBlockingQueue<>(MAX_WAITING_PAGES), new ThreadPoolExecutor.AbortPolicy());
    private final Semaphore views = new Semaphore(MAX_WAITING_VIEWS);
    private final Map<K, Future<String>> pending = new HashMap<>();
    private final Map<K, String> kept = new LinkedHashMap<>();

    PageRenderer(MemoryBudget memory, int maxSeconds) {
        this.memory = memory;
        this.maxSeconds = maxSeconds;
    }

    /**
     * Waits for the page that {@code key} stands for. A failure is not kept.
     *
     * @throws RefusedException if too many wait already, or the server stops
     */
    String page(K key, Function<Work, String> render) {
        Future<String> page;
        synchronized (this) {
            String ready = kept.get(key);
            if (ready != null) {
                return ready;
            }
            page = pending.computeIfAbsent(key, unused -> start(key, render));
        }
        if (!views.tryAcquire()) {
            throw busy(MAX_WAITING_VIEWS + " views");
        }
        try {
            return page.get();
        } catch (ExecutionException e) {
            if (thread.isShutdown()) {
                throw stopping();
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (CancellationException e) {
            throw stopping();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw stopping();
        } finally {
            views.release();
        }
    }

    /** Ends the computation, and at once every view that waits. */
    @Override
    public synchronized void close() {
        thread.shutdown();
        pending.values().forEach(page -> page.cancel(false));
    }

    private Future<String> start(K key, Function<Work, String> render) {
        FutureTask<String> page = new FutureTask<>(() -> compute(key, render));
        try {
            thread.execute(page);
        } catch (RejectedExecutionException e) {
            throw thread.isShutdown() ? stopping() : busy(MAX_WAITING_PAGES + " pages");
        }
        return page;
    }

    private String compute(K key, Function<Work, String> render) {
        try (MemoryBudget.Account account = memory.open()) {
            String page = render.apply(Work.serial()
                    .cancelledWhen(Limits.timed(thread::isShutdown, maxSeconds, Limits.MAX_FIT_SECONDS))
                    .reservingFrom(account::reserve));
            keep(key, page);
            return page;
        } finally {
            synchronized (this) {
                pending.remove(key);
            }
        }
    }

    private synchronized void keep(K key, String page) {
        kept.put(key, page);
        if (kept.size() > KEPT_PAGES) {
            kept.remove(kept.keySet().iterator().next());
        }
    }

    static RefusedException busy(String waiting) {
        return new RefusedException(
                Refusal.OVERLOADED, "the server is busy, with " + waiting + " waiting; try again later");
    }

    private static RefusedException stopping() {
        return new RefusedException(Refusal.SHUTTING_DOWN, "the server is shutting down; try again when it is back");
    }
}
