package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;

/** Measures ticks played from segments as a {@link FluctuationMeter} measures a player's. For one thread. */
@Internal
public final class SegmentMeter {
    private final ErrorTally path = new ErrorTally();
    private final ChordTally chord = new ChordTally();
    private final Polynomial[] current = new Polynomial[Polynomial.KINDS];

    /** Measures a batch that the segment has filled. */
    public void add(Segment segment, TickBatch batch) {
        int next = 0;
        for (int row = 0; row < batch.size; row++) {
            next = segment.advance(current, next, batch.firstTick + row);
            Polynomial map = current[Polynomial.MAP];
            if (map.has(Polynomial.STALLED)) {
                continue;
            }
            boolean rotaryOnly = map.has(Polynomial.ROTARY_ONLY) && segment.hasRotaryAxes();
            if (!map.has(Polynomial.AT_CORNER)) {
                double speed = current[rotaryOnly ? Polynomial.ROTARY : Polynomial.LINEAR].speed(batch.parameters[row]);
                path.add(speed * map.slope(0, map.local(batch.distances[row])) - 1);
            }
            if (!rotaryOnly) {
                chord.add(batch, row);
            }
        }
    }

    public Fluctuation path() {
        return path.result();
    }

    public Fluctuation chord() {
        return chord.result();
    }
}
