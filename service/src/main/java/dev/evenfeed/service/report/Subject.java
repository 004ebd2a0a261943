package dev.evenfeed.service.report;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.v1.StreamHeader;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a report shows.
 *
 * @param ticks the motion, of which the header tells
 * @param given the feed that was asked for; with a machine, the ceiling
 * @param profile present only if it and the fit's maps yield exactly those ticks
 * @param stopsMm where a planned feed comes to rest, if that is known
 * @param program the text of an NC program, or empty
 */
@Internal
public record Subject(
        String title,
        StreamHeader header,
        Ticks ticks,
        FittedToolpath fitted,
        Feed given,
        Optional<Machine> machine,
        Optional<FeedProfile> profile,
        List<Double> stopsMm,
        String program) {

    /** All ticks of a motion, once. */
    public interface Ticks {
        /** The next ones, valid until the next call; null at the end. */
        @Nullable
        TickBatch next();
    }
}
