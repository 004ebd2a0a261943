package dev.evenfeed.service.streams;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.calls.FlowControlledSender;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.Segment;
import java.util.Iterator;
import java.util.function.Consumer;

/** Sends segments, each made when there is room for it. */
@Internal
public record SegmentSender(Iterator<Segment> segments, Consumer<Segment> responses, ServiceListener listener)
        implements FlowControlledSender.Sender {
    @Override
    public boolean sendNext() {
        if (segments.hasNext()) {
            responses.accept(segments.next());
            listener.segmentsSent(1);
        }
        return segments.hasNext();
    }
}
