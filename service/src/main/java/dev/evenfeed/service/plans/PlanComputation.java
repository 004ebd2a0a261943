package dev.evenfeed.service.plans;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.fit.FitFailedException;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.calls.FitPool;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.store.PlanComputer;
import dev.evenfeed.service.store.StoreFullException;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.v1.PlanProgress;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Runs the {@link PlanSteps} within the server's memory and time, and counts each plan once, however many steps it has. */
@Internal
public final class PlanComputation implements PlanComputer {
    private static final long LONGEST_PAUSE_MS = 1000;

    /** What a part usually reserves. It takes that at once, so that workers wait before their work and not amid it. */
    private static final long USUAL_PART_BYTES = 64 << 20;

    private final Limits limits;
    private final ServiceListener listener;
    private final PlanSteps steps;
    private final FitPool fits;
    private final MemoryBudget memory;
    private final long partBytes;

    /** An id for each step that is running here. */
    private final Multiset<String> running = HashMultiset.create();

    public PlanComputation(Limits limits, ServiceListener listener, FitPool fits, MemoryBudget memory) {
        this.fits = fits;
        this.memory = memory;
        this.limits = limits;
        this.listener = listener;
        steps = new PlanSteps(limits, listener);
        partBytes = Math.min(USUAL_PART_BYTES, ((long) limits.memoryMib() << 20) / 2);
    }

    /** A large plan has one stage, so that its fraction rises from the start to the end. */
    static PlanProgress progress(StoredPlan plan) {
        double storingFrom = plan.isLarge() ? 1 : PlanSteps.STORING_FROM;
        double stored = plan.progress();
        boolean storing = !plan.isLarge() && stored >= storingFrom;
        return PlanProgress.newBuilder()
                .setStage(storing ? "storing" : "computing")
                .setFraction(storing ? Math.min(1, (stored - storingFrom) / (1 - storingFrom)) : stored / storingFrom)
                .build();
    }

    @Override
    public Outcome compute(String id, ByteString request, FirstRun run) {
        return counted(run, () -> outcome(id, run, 0, work -> steps.first(id, request, run, work)));
    }

    @Override
    public Outcome computePart(String id, ByteString outline, PartRun run) {
        return outcome(id, run, partBytes, work -> steps.part(id, outline, run, work));
    }

    @Override
    public Outcome assemble(String id, ByteString outline, AssemblyRun run) {
        return counted(run, () -> outcome(id, run, partBytes, work -> steps.assembly(id, outline, run, work)));
    }

    @Override
    public String conditions() {
        return new PlanConditions(limits).text();
    }

    @Override
    public String release() {
        return PlanConditions.RELEASE;
    }

    private Outcome counted(Run run, Supplier<Outcome> step) {
        long start = System.nanoTime();
        Outcome outcome = step.get();
        if (!(outcome instanceof Outcome.Split)) {
            listener.planComputed(
                    outcome instanceof Outcome.Ready, run.earlierWork().plusNanos(System.nanoTime() - start));
        }
        return outcome;
    }

    private Outcome outcome(String id, Run run, long leastBytes, Function<Work, Outcome> step) {
        runningChanged(() -> running.add(id));
        try {
            return onceMemoryIsFree(run, leastBytes, step);
        } catch (InvalidInputException | FitFailedException | LimitExceededException | StoreFullException e) {
            return failed(RefusedException.of(e).orElseThrow());
        } catch (RefusedException e) {
            if (e.refusal() != Refusal.FIT_FAILED) {
                throw e;
            }
            return failed(e);
        } finally {
            runningChanged(() -> running.remove(id));
        }
    }

    private synchronized void runningChanged(Runnable change) {
        int before = running.elementSet().size();
        change.run();
        listener.activePlansChanged(running.elementSet().size() - before);
    }

    private static Outcome failed(RefusedException refused) {
        return new Outcome.Failed(refused.toPlanFailure().toByteString());
    }

    /** A plan outwaits a busy server. It lets go meanwhile, or two plans could wait for each other. */
    private Outcome onceMemoryIsFree(Run run, long leastBytes, Function<Work, Outcome> step) {
        while (!run.isCancelled()) {
            try (MemoryBudget.Account account = memory.open()) {
                return step.apply(fits.work()
                        .cancelledWhen(Limits.timed(
                                run::isCancelled, run.earlierWork(), limits.maxPlanSeconds(), Limits.MAX_PLAN_SECONDS))
                        .reservingFrom(new Advance(account, leastBytes)));
            } catch (RefusedException e) {
                if (e.refusal() != Refusal.OVERLOADED) {
                    throw e;
                }
            }
            LockSupport.parkNanos(
                    TimeUnit.MILLISECONDS.toNanos(ThreadLocalRandom.current().nextLong(LONGEST_PAUSE_MS)));
        }
        throw new CancellationException();
    }

    /** Holds some bytes of an account from the start, and draws on it again only for what passes them. */
    private static final class Advance implements LongConsumer {
        private final MemoryBudget.Account account;
        private final long advanceBytes;
        private long usedBytes;

        Advance(MemoryBudget.Account account, long advanceBytes) {
            this.account = account;
            this.advanceBytes = advanceBytes;
            account.reserve(advanceBytes);
        }

        @Override
        public synchronized void accept(long bytes) {
            account.reserve(Math.max(advanceBytes, usedBytes + bytes) - Math.max(advanceBytes, usedBytes));
            usedBytes += bytes;
        }
    }
}
