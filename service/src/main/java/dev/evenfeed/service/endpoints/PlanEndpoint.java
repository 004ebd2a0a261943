package dev.evenfeed.service.endpoints;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.PermitCheck;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.calls.FlowControlledSender;
import dev.evenfeed.service.calls.RunningCall;
import dev.evenfeed.service.calls.ThreadPools;
import dev.evenfeed.service.calls.UploadReceiver;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.plans.LargePrograms;
import dev.evenfeed.service.plans.PlanConditions;
import dev.evenfeed.service.plans.PlanIds;
import dev.evenfeed.service.plans.PlanListing;
import dev.evenfeed.service.plans.PlanMapper;
import dev.evenfeed.service.plans.PlanRequests;
import dev.evenfeed.service.plans.PlanSource;
import dev.evenfeed.service.plans.PlanWatch;
import dev.evenfeed.service.plans.ReadyPlan;
import dev.evenfeed.service.plans.SegmentCursor;
import dev.evenfeed.service.plans.SegmentOrder;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.store.PlanStore;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.service.streams.SegmentSender;
import dev.evenfeed.service.streams.StreamOrder;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.CreatePlanResponse;
import dev.evenfeed.v1.DeletePlanRequest;
import dev.evenfeed.v1.DeletePlanResponse;
import dev.evenfeed.v1.GetPlanRequest;
import dev.evenfeed.v1.GetPlanResponse;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.ListSegmentsResponse;
import dev.evenfeed.v1.PinPlanRequest;
import dev.evenfeed.v1.PinPlanResponse;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamSegmentsRequest;
import dev.evenfeed.v1.StreamSegmentsResponse;
import dev.evenfeed.v1.UploadAndCreatePlanRequest;
import dev.evenfeed.v1.UploadAndCreatePlanResponse;
import dev.evenfeed.v1.WatchPlanRequest;
import dev.evenfeed.v1.WatchPlanResponse;
import io.grpc.BindableService;
import io.grpc.Context;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Supplier;

/** The handlers of {@code PlanService}, and that of {@code StreamPoints} for a plan. None waits for a fit thread. */
@Internal
public final class PlanEndpoint implements PlanServiceGrpc.AsyncService, BindableService, AutoCloseable {
    /** They mostly wait for the database, so their number does not follow the cores. */
    private static final int READER_THREADS = 8;

    private static final int WATCHER_THREADS = 2;

    private final PlanStore store;
    private final Limits limits;
    private final Spool spool;
    private final PlanConditions conditions;
    private final ServiceListener listener;
    private final JobRunner jobs;
    private final int maxQueuedPlans;

    /** Apart from the streams of jobs, which a slow database must not delay. It queues one turn of each call at most. */
    private final ExecutorService readers = ThreadPools.pool(
            "plan-reader", READER_THREADS, new LinkedBlockingQueue<>(), new ThreadPoolExecutor.DiscardPolicy());

    /** Apart from the readers, so that people who watch plans delay no controller. */
    private final ExecutorService watchers = ThreadPools.pool(
            "plan-watcher", WATCHER_THREADS, new LinkedBlockingQueue<>(), new ThreadPoolExecutor.DiscardPolicy());

    public PlanEndpoint(PlanStore store, Limits limits, Spool spool, ServiceListener listener) {
        this.limits = limits;
        this.spool = spool;
        this.store = store;
        this.conditions = new PlanConditions(limits);
        this.maxQueuedPlans = limits.maxQueuedPlans();
        this.listener = listener;
        this.jobs = new JobRunner(limits, listener);
    }

    @Override
    public ServerServiceDefinition bindService() {
        return PermitCheck.before(PlanServiceGrpc.bindService(this));
    }

    @Override
    public void createPlan(CreatePlanRequest request, StreamObserver<CreatePlanResponse> responses) {
        answer(
                responses,
                () -> LargePrograms.within(request)
                        .map(program -> create(request, program))
                        .orElseGet(() -> create(request)));
    }

    @Override
    public StreamObserver<UploadAndCreatePlanRequest> uploadAndCreatePlan(
            StreamObserver<UploadAndCreatePlanResponse> responses) {
        RunningCall<UploadAndCreatePlanResponse> call = new RunningCall<>(responses, listener);
        return UploadReceiver.of(call, limits, call.files(spool), CreatePlanRequest.class, request -> {
            // Whether the program is empty is not known yet.
            PlanRequests.admit(request, 1, jobs);
            return program -> {
                responses.onNext(UploadAndCreatePlanResponse.newBuilder()
                        .setResponse(create(request, program))
                        .build());
                responses.onCompleted();
            };
        });
    }

    /**
     * Creates the plan that {@code request} would make with {@code program} as its content. A large program is read twice
     * before this returns, and is never held whole.
     */
    public CreatePlanResponse create(CreatePlanRequest request, FileBytes program) {
        if (!LargePrograms.isLarge(program)) {
            return create(LargePrograms.withContent(request, program));
        }
        CreatePlanRequest admitted = PlanRequests.admit(LargePrograms.withoutContent(request), program.size(), jobs);
        String id = PlanIds.of(admitted, program);
        requireRoom(id);
        return response(store.create(id, PlanMapper.description(admitted), admitted.toByteString(), program));
    }

    private CreatePlanResponse create(CreatePlanRequest request) {
        CreatePlanRequest admitted = PlanRequests.admit(request, jobs);
        String id = PlanIds.of(admitted);
        requireRoom(id);
        return response(store.create(id, PlanMapper.description(admitted), admitted.toByteString()));
    }

    private CreatePlanResponse response(PlanStore.Creation creation) {
        if (creation.created()) {
            listener.planCreated();
        }
        boolean again = conditions.deservesAnotherTry(creation.plan());
        boolean requeued = again && store.computeAgain(creation.plan());
        return CreatePlanResponse.newBuilder()
                .setPlan(PlanMapper.toMessage(again ? find(creation.plan().id()) : creation.plan()))
                .setRequeued(requeued)
                .setAlreadyExisted(!creation.created())
                .build();
    }

    @Override
    public void getPlan(GetPlanRequest request, StreamObserver<GetPlanResponse> responses) {
        answer(
                responses,
                () -> GetPlanResponse.newBuilder()
                        .setPlan(PlanMapper.toMessage(find(request.getPlanId())))
                        .build());
    }

    @Override
    public void watchPlan(WatchPlanRequest request, StreamObserver<WatchPlanResponse> responses) {
        RunningCall<WatchPlanResponse> call = new RunningCall<>(responses, listener);
        call.run(new PlanWatch(call, () -> find(request.getPlanId()), watchers)::look);
    }

    @Override
    public void listPlans(ListPlansRequest request, StreamObserver<ListPlansResponse> responses) {
        answer(responses, () -> PlanListing.page(store, request));
    }

    @Override
    public void pinPlan(PinPlanRequest request, StreamObserver<PinPlanResponse> responses) {
        answer(responses, () -> {
            if (!store.pin(PlanIds.require(request.getPlanId()), !request.getUnpin())) {
                throw notFound(request.getPlanId());
            }
            return PinPlanResponse.getDefaultInstance();
        });
    }

    @Override
    public void deletePlan(DeletePlanRequest request, StreamObserver<DeletePlanResponse> responses) {
        answer(responses, () -> {
            if (!store.delete(PlanIds.require(request.getPlanId()))) {
                throw notFound(request.getPlanId());
            }
            return DeletePlanResponse.getDefaultInstance();
        });
    }

    @Override
    public void listSegments(ListSegmentsRequest request, StreamObserver<ListSegmentsResponse> responses) {
        answer(responses, () -> segments(request));
    }

    public ListSegmentsResponse segments(ListSegmentsRequest request) {
        SegmentOrder order = new SegmentOrder(request);
        StoredPlan stored = find(request.getPlanId());
        ReadyPlan plan = new ReadyPlan(store, stored);
        Runnable release = store.hold(stored);
        try {
            ListSegmentsResponse page = order.page(plan);
            listener.segmentsSent(page.getSegmentsCount());
            return page;
        } finally {
            release.run();
        }
    }

    @Override
    public void streamSegments(StreamSegmentsRequest request, StreamObserver<StreamSegmentsResponse> responses) {
        RunningCall<StreamSegmentsResponse> call = new RunningCall<>(responses, listener);
        FlowControlledSender pump = new FlowControlledSender(call, readers, listener);
        call.run(() -> {
            SegmentCursor cursor = SegmentOrder.of(request).open(ready(request.getPlanId()));
            pump.start(new SegmentSender(
                    cursor,
                    segment -> responses.onNext(StreamSegmentsResponse.newBuilder()
                            .setSegment(segment)
                            .build()),
                    listener));
        });
    }

    void streamPoints(StreamPointsRequest request, StreamObserver<StreamPointsResponse> responses) {
        RunningCall<StreamPointsResponse> call = new RunningCall<>(responses, listener);
        FlowControlledSender pump = new FlowControlledSender(call, readers, listener);
        call.run(() -> {
            if (request.hasFeed() || request.hasPeriodS()) {
                throw new InvalidInputException(
                        request.hasFeed() ? "feed" : "period_s", "must be absent with plan_id; a plan has its own");
            }
            StreamOrder order = StreamOrder.of(request);
            pump.start(order.begin(responses::onNext, listener, new PlanSource(ready(request.getPlanId()))));
        });
    }

    @Override
    public void close() {
        readers.shutdownNow();
        watchers.shutdownNow();
    }

    /** A repeated request takes no room. Calls that come together may each see the last place free. */
    private void requireRoom(String id) {
        if (store.unfinishedCount() >= maxQueuedPlans
                && store.find(id).map(conditions::deservesAnotherTry).orElse(true)) {
            throw new RefusedException(
                    Refusal.OVERLOADED,
                    "the server is busy, with " + maxQueuedPlans + " plans queued or running ("
                            + Limits.MAX_QUEUED_PLANS + "); try again later");
        }
    }

    private <T> void answer(StreamObserver<T> responses, Supplier<T> response) {
        new RunningCall<>(responses, listener).run(() -> {
            responses.onNext(response.get());
            responses.onCompleted();
        });
    }

    /** Retention spares the plan until the current call ends, however long its reader stalls. */
    private ReadyPlan ready(String id) {
        StoredPlan stored = find(id);
        ReadyPlan plan = new ReadyPlan(store, stored);
        Runnable release = store.hold(stored);
        Context.current().addListener(ended -> release.run(), Runnable::run);
        return plan;
    }

    public StoredPlan find(String id) {
        return store.find(PlanIds.require(id)).orElseThrow(() -> notFound(id));
    }

    private static RefusedException notFound(String id) {
        return new RefusedException(Refusal.PLAN_NOT_FOUND, "there is no plan " + id);
    }
}
