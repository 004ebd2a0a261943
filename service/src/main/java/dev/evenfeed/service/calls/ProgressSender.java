package dev.evenfeed.service.calls;

import dev.evenfeed.core.Internal;
import dev.evenfeed.v1.JobProgress;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/** Tells a client how far its job is, from any of the working threads. A client that does not read misses some. */
@Internal
public final class ProgressSender<R> implements DoubleConsumer {
    private static final double LEAST_STEP = 0.002;

    private final RunningCall<R> call;
    private final Function<JobProgress, R> message;
    private double sent = -1;

    public ProgressSender(RunningCall<R> call, Function<JobProgress, R> message) {
        this.call = call;
        this.message = message;
    }

    @Override
    public synchronized void accept(double fraction) {
        if (fraction >= sent + LEAST_STEP && call.responses().isReady()) {
            sent = fraction;
            call.responses()
                    .onNext(message.apply(
                            JobProgress.newBuilder().setFraction(fraction).build()));
        }
    }
}
