package dev.evenfeed.core.events;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.BlockSink;
import dev.evenfeed.core.curve.Interlude;
import dev.evenfeed.core.curve.Note;
import org.jspecify.annotations.Nullable;

/** Passes blocks on, with a stop between two wherever an event waits. */
@Internal
public final class WaitStops implements BlockSink {
    private final WaitRule rule = new WaitRule();
    private final BlockSink sink;
    private @Nullable Block before;

    public WaitStops(BlockSink sink) {
        this.sink = sink;
    }

    @Override
    public void add(Block block, int sourceIndex) {
        boolean stops = false;
        if (!block.notes().isEmpty() || (before != null && !before.notes().isEmpty())) {
            Interlude between = Interlude.between(before, block);
            for (Note note : between.notes()) {
                stops |= rule.waits(note);
            }
            stops &= before != null && between.pauseS().isEmpty();
        }
        // A pause after a move would mark it as one under G61, which is not smoothed.
        sink.add(stops ? block.withPauseBeforeS(0) : block, sourceIndex);
        before = block;
    }
}
