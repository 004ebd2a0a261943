package dev.evenfeed.service.metrics;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.fit.FitMethod;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.v1.SmoothingReport;
import dev.evenfeed.v1.StreamSummary;
import java.time.Duration;

/** Hears what the handlers do, on any thread: metrics in the server, progress on the command line. */
@Internal
public interface ServiceListener {
    /** A fit was admitted (+1), or it ended in any way (-1). */
    default void activeFitsChanged(int change) {}

    default void fitProgressed(double fractionDone) {}

    default void smoothed(SmoothingReport report) {}

    default void fitted(FittedToolpath fitted, FitMethod method) {}

    default void planned(Duration planningTime) {}

    /** A stream began (+1), or it ended in any way (-1). */
    default void activeStreamsChanged(int change) {}

    default void pointsSent(int count) {}

    default void streamCompleted(StreamSummary summary) {}

    /** A chunk of a program has arrived. */
    default void uploaded(int bytes) {}

    default void planCreated() {}

    /** A worker began on a plan (+1), or stopped in any way (-1). */
    default void activePlansChanged(int change) {}

    /** A worker came to a result or a failure, which it has yet to commit. */
    default void planComputed(boolean isReady, Duration time) {}

    default void segmentsSent(int count) {}

    /** A call found a stored plan damaged. */
    default void foundCorrupt(Throwable damage) {}

    default void refused(Refusal refusal) {}

    /** A call failed by a fault of ours. */
    default void faulted(Throwable fault) {}
}
