package dev.evenfeed.core.fit;

/**
 * A stretch of a curve that gets a spline of its own, as a range of nodes of its arc-length table.
 *
 * @param stalled whether it is half of a stall zone; if not, u(s) is C2 on it
 */
record Piece(int firstNode, int lastNode, boolean stalled) {}
