package dev.evenfeed.service.streams;

import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.service.calls.FlowControlledSender;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamSummary;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Batches of points, each after its events if those are wanted, and then their summary. */
final class PointSender implements FlowControlledSender.Sender {
    private final Consumer<StreamPointsResponse> responses;
    private final ServiceListener listener;
    private final Playback playback;
    private final boolean hasRotaryAxes;
    private final boolean withEvents;
    private long pointCount;

    /** The rest of a batch's events, and then the batch. */
    private FlowControlledSender.@Nullable Sender unfinished;

    PointSender(
            Consumer<StreamPointsResponse> responses,
            ServiceListener listener,
            Playback playback,
            boolean hasRotaryAxes,
            boolean withEvents) {
        this.responses = responses;
        this.listener = listener;
        this.playback = playback;
        this.hasRotaryAxes = hasRotaryAxes;
        this.withEvents = withEvents;
    }

    @Override
    public boolean sendNext() {
        if (unfinished != null) {
            unfinished = unfinished.sendNext() ? unfinished : null;
            return true;
        }
        TickBatch batch = playback.next();
        if (batch == null) {
            StreamSummary summary = PointMapper.summary(pointCount, playback.path(), playback.chord());
            listener.streamCompleted(summary);
            responses.accept(
                    StreamPointsResponse.newBuilder().setSummary(summary).build());
            return false;
        }
        List<Event> events = withEvents ? playback.events() : List.of();
        if (events.isEmpty()) {
            send(batch);
        } else {
            unfinished = new EventSender(responses, List.of(events).iterator()).then(() -> {
                send(batch);
                return false;
            });
        }
        return true;
    }

    private void send(TickBatch batch) {
        responses.accept(EncodedBatches.response(batch, hasRotaryAxes).build());
        pointCount += batch.size();
        listener.pointsSent(batch.size());
    }
}
