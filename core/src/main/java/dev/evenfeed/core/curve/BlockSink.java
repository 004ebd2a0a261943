package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;

/** Takes a toolpath's blocks one by one, so that a long one need not be held. */
@Internal
@FunctionalInterface
public interface BlockSink {
    /** Takes the next block that moves, with its place among the blocks that were given. */
    void add(Block block, int sourceIndex);
}
