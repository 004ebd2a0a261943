package dev.evenfeed.service.streams;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.Fluctuation;
import dev.evenfeed.core.playback.FluctuationMeter;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.TickBatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stream's ticks, and what was measured on those played so far. */
@Internal
public interface Playback {
    /** The next ticks, valid until the next call; null at the end. */
    @Nullable
    TickBatch next();

    /** Those of the ticks that {@link #next} has just returned. */
    List<Event> events();

    Fluctuation path();

    Fluctuation chord();

    /** The remaining ticks of a player, whose motion has {@code allEvents}. */
    static Playback of(Player player, List<Event> allEvents, int batchSize) {
        TickBatch batch = new TickBatch(batchSize);
        FluctuationMeter meter = FluctuationMeter.of(player);
        return new Playback() {
            @Override
            public @Nullable TickBatch next() {
                if (player.fill(batch) == 0) {
                    return null;
                }
                meter.add(batch);
                return batch;
            }

            @Override
            public List<Event> events() {
                return EventRuns.between(allEvents, batch.firstTick(), batch.firstTick() + batch.size());
            }

            @Override
            public Fluctuation path() {
                return meter.path();
            }

            @Override
            public Fluctuation chord() {
                return meter.chord();
            }
        };
    }
}
