package dev.evenfeed.service.plans;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.fit.FitFailedException;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.admission.WeighingMarshaller;
import dev.evenfeed.service.calls.FitPool;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.store.PlanComputer;
import dev.evenfeed.service.store.StoreFullException;
import dev.evenfeed.service.streams.UnseenEvents;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.PlanProgress;
import dev.evenfeed.v1.StreamHeader;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Computes a stored request as {@code StreamPoints} would, and hands the motion to the store in segments. */
@Internal
public final class PlanComputation implements PlanComputer {
    /** The store keeps one number for the progress. Up to here it stands for computing, and from here for storing. */
    private static final double STORING_FROM = 0.8;

    private static final long LONGEST_PAUSE_MS = 1000;

    private final Limits limits;
    private final ServiceListener listener;
    private final JobRunner jobs;
    private final FitPool fits;
    private final MemoryBudget memory;

    public PlanComputation(Limits limits, ServiceListener listener, FitPool fits, MemoryBudget memory) {
        this.fits = fits;
        this.memory = memory;
        this.limits = limits;
        this.listener = listener;
        this.jobs = new JobRunner(limits, listener);
    }

    static PlanProgress progress(double stored) {
        boolean storing = stored >= STORING_FROM;
        return PlanProgress.newBuilder()
                .setStage(storing ? "storing" : "computing")
                .setFraction(
                        storing ? Math.min(1, (stored - STORING_FROM) / (1 - STORING_FROM)) : stored / STORING_FROM)
                .build();
    }

    @Override
    public Outcome compute(String id, ByteString stored, Run run) {
        long start = System.nanoTime();
        listener.activePlansChanged(1);
        try {
            Outcome outcome = outcome(id, stored, run);
            listener.planComputed(outcome.isReady(), Duration.ofNanos(System.nanoTime() - start));
            return outcome;
        } finally {
            listener.activePlansChanged(-1);
        }
    }

    @Override
    public String conditions() {
        return new PlanConditions(limits).text();
    }

    private Outcome outcome(String id, ByteString stored, Run run) {
        try {
            return Outcome.ready(onceMemoryIsFree(id, stored, run).toByteString());
        } catch (InvalidInputException | FitFailedException | LimitExceededException | StoreFullException e) {
            return failed(RefusedException.of(e).orElseThrow());
        } catch (RefusedException e) {
            if (e.refusal() != Refusal.FIT_FAILED) {
                throw e;
            }
            return failed(e);
        }
    }

    private static Outcome failed(RefusedException refused) {
        return Outcome.failed(refused.toPlanFailure().toByteString());
    }

    /** A plan outwaits a busy server. It lets go meanwhile, or two plans could wait for each other. */
    private StreamHeader onceMemoryIsFree(String id, ByteString stored, Run run) {
        while (!run.isCancelled()) {
            try (MemoryBudget.Account account = memory.open()) {
                account.reserve(stored.size() + WeighingMarshaller.weigh(stored, CreatePlanRequest.getDescriptor()));
                Work work = fits.work()
                        .cancelledWhen(Limits.timed(run::isCancelled, limits.maxPlanSeconds(), Limits.MAX_PLAN_SECONDS))
                        .reservingFrom(account::reserve);
                CreatePlanRequest request = PlanMapper.parse(CreatePlanRequest.parser(), stored, id);
                Optional<FileBytes> program = run.program();
                if (program.isPresent()) {
                    work.reserve(program.get().size());
                    request = LargePrograms.withContent(request, program.get());
                }
                return computeAndStore(id, request, run, work);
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

    /** Nothing is reserved once the first segment is stored, so a run that lacked memory can start again. */
    private StreamHeader computeAndStore(String id, CreatePlanRequest request, Run run, Work work) {
        JobRunner.Order order = jobs.admit(request.getJob(), request.getFeed(), PointMapper.period(request));
        JobMotion motion = jobs.run(order, work.reportingTo(done -> run.report(done * STORING_FROM)));
        StreamHeader header = motion.header(motion.newPlayer());
        limits.checkStoredTicks(header.getTickCount());
        PlanPages.store(
                motion.segments(PlanIds.tag(id)),
                run,
                limits,
                work,
                tick -> run.report(STORING_FROM + (1 - STORING_FROM) * (double) tick / (double) header.getTickCount()));
        // Stored with the warning, so that a replica of any release gives it.
        return UnseenEvents.withWarning(header);
    }
}
