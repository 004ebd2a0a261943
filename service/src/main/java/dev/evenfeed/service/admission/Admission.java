package dev.evenfeed.service.admission;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.v1.PlanServiceGrpc;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerStreamTracer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** Knows the open calls: it caps their number, and ends them when the server stops. */
@Internal
public final class Admission extends ServerStreamTracer.Factory {
    /** Each kind has places of its own, so that none crowds out another. */
    private enum Kind {
        STREAM,
        WATCH,
        UNARY,
        HEALTH_CHECK,
        HEALTH_WATCH,
        REFLECTION
    }

    /** Health needs no token, so these bound what anybody can make the server hold. */
    private static final int MAX_HEALTH_CHECKS = 256;

    /** Beside one for each stream, since a controller's channel may watch its server's health. */
    private static final int SPARE_HEALTH_WATCHES = 256;

    private static final int MAX_REFLECTIONS = 32;

    /** Each holds one of Tomcat's threads; see server.tomcat.threads.max. */
    private static final int MAX_HTTP_CALLS = 256;

    private static final String FIXED = "a fixed limit";

    private final Limits limits;
    private final MemoryBudget memory;
    private final ServiceListener listener;
    private final Map<Kind, Set<CallPermit>> open = new EnumMap<>(Kind.class);
    private final Uploads uploads;
    private int httpCalls;
    private boolean stopping;

    public Admission(Limits limits, MemoryBudget memory, ServiceListener listener) {
        this.limits = limits;
        this.memory = memory;
        this.uploads = new Uploads(limits);
        this.listener = listener;
    }

    @Override
    public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
        return new CallPermit(this, uploads, method, memory.open(), listener);
    }

    /** Gives the call a place until it {@link #leave}s, or throws {@link RefusedException}. */
    synchronized void enter(CallPermit permit, MethodDescriptor<?, ?> method) {
        if (stopping) {
            throw shuttingDown();
        }
        Kind kind = kind(permit, method);
        Set<CallPermit> others = open.computeIfAbsent(kind, unused -> new HashSet<>());
        switch (kind) {
            case STREAM -> requireRoom(others.size(), limits.maxStreams(), "streams", Limits.MAX_STREAMS);
            case WATCH -> requireRoom(others.size(), limits.maxWatches(), "watches", Limits.MAX_WATCHES);
            case UNARY -> requireRoomForCall();
            case HEALTH_CHECK -> requireRoom(others.size(), MAX_HEALTH_CHECKS, "health checks", FIXED);
            case HEALTH_WATCH ->
                requireRoom(
                        others.size(),
                        (long) limits.maxStreams() + SPARE_HEALTH_WATCHES,
                        "health watches",
                        Limits.MAX_STREAMS + " and " + SPARE_HEALTH_WATCHES + " more");
            case REFLECTION -> requireRoom(others.size(), MAX_REFLECTIONS, "calls of reflection", FIXED);
        }
        // A call that was cancelled before its handler started has left already.
        if (!permit.isOver()) {
            others.add(permit);
        }
    }

    /** Gives a read over plain HTTP the place of a unary call until {@link #leaveHttp}, or throws as {@link #enter}. */
    public synchronized void enterHttp() {
        if (stopping) {
            throw shuttingDown();
        }
        requireRoomForCall();
        requireRoom(httpCalls, MAX_HTTP_CALLS, "calls over HTTP", FIXED);
        httpCalls++;
    }

    public synchronized void leaveHttp() {
        httpCalls--;
        notifyAll();
    }

    private void requireRoomForCall() {
        int calls = open.getOrDefault(Kind.UNARY, Set.of()).size() + httpCalls;
        requireRoom(calls, limits.maxCalls(), "calls", Limits.MAX_CALLS);
    }

    synchronized void leave(CallPermit permit) {
        open.values().forEach(permits -> permits.remove(permit));
        notifyAll();
    }

    /** Ends at once the streams that lose nothing by resuming elsewhere, and other calls after {@code patience}. */
    public void drain(Duration patience) throws InterruptedException {
        synchronized (this) {
            stopping = true;
        }
        end(Admission::resumes);
        try {
            awaitOthers(System.nanoTime() + patience.toNanos());
        } finally {
            end(permit -> true);
        }
    }

    private synchronized void awaitOthers(long endNanos) throws InterruptedException {
        while ((httpCalls > 0 || !permits().stream().allMatch(Admission::resumes))
                && endNanos - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, endNanos - System.nanoTime());
        }
    }

    private void end(Predicate<CallPermit> which) {
        permits().stream().filter(which).forEach(permit -> permit.refuse(shuttingDown()));
    }

    private synchronized List<CallPermit> permits() {
        return open.values().stream().flatMap(Set::stream).toList();
    }

    private static Kind kind(CallPermit permit, MethodDescriptor<?, ?> method) {
        boolean unary = method.getType().serverSendsOneMessage();
        if (StandardCalls.isHealth(permit.method())) {
            return unary ? Kind.HEALTH_CHECK : Kind.HEALTH_WATCH;
        }
        if (StandardCalls.isReflection(permit.method())) {
            return Kind.REFLECTION;
        }
        if (is(permit, PlanServiceGrpc.getWatchPlanMethod())) {
            return Kind.WATCH;
        }
        return unary ? Kind.UNARY : Kind.STREAM;
    }

    private static boolean resumes(CallPermit permit) {
        return StandardCalls.includes(permit.method())
                || is(permit, PlanServiceGrpc.getWatchPlanMethod())
                || is(permit, PlanServiceGrpc.getStreamSegmentsMethod());
    }

    private static boolean is(CallPermit permit, MethodDescriptor<?, ?> method) {
        return permit.method().equals(method.getFullMethodName());
    }

    private static void requireRoom(int taken, long limit, String what, String setting) {
        if (taken >= limit) {
            throw new RefusedException(
                    Refusal.OVERLOADED,
                    "the server is busy, with " + limit + " open " + what + " (" + setting + "); try again later");
        }
    }

    private static RefusedException shuttingDown() {
        return new RefusedException(
                Refusal.SHUTTING_DOWN, "the server is shutting down; resume on another, or when it is back");
    }
}
