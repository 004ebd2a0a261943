package dev.evenfeed.service.streams;

import dev.evenfeed.core.events.Event;
import dev.evenfeed.service.calls.FlowControlledSender;
import dev.evenfeed.v1.EventBatch;
import dev.evenfeed.v1.StreamPointsResponse;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** Sends runs of events in batches. */
final class EventSender implements FlowControlledSender.Sender {
    /** With the longest words, a batch then has under 64 KiB. */
    private static final int BATCH_EVENTS = 128;

    private final Consumer<StreamPointsResponse> responses;
    private final Iterator<List<Event>> runs;
    private List<Event> run = List.of();
    private int sent;

    EventSender(Consumer<StreamPointsResponse> responses, Iterator<List<Event>> runs) {
        this.responses = responses;
        this.runs = runs;
    }

    @Override
    public boolean sendNext() {
        if (sent == run.size() && runs.hasNext()) {
            run = runs.next();
            sent = 0;
        }
        if (sent < run.size()) {
            EventBatch.Builder batch = EventBatch.newBuilder();
            while (sent < run.size() && batch.getEventsCount() < BATCH_EVENTS) {
                Event event = run.get(sent++);
                batch.addEventsBuilder()
                        .setIndex(event.index())
                        .setTick(event.tick())
                        .setSourceLine(event.sourceLine())
                        .setWords(event.words())
                        .setWaits(event.waits())
                        .setHandover(event.handover());
            }
            responses.accept(StreamPointsResponse.newBuilder().setEvents(batch).build());
        }
        return sent < run.size() || runs.hasNext();
    }
}
