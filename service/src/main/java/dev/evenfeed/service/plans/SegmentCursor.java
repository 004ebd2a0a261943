package dev.evenfeed.service.plans;

import dev.evenfeed.core.Internal;
import dev.evenfeed.v1.Segment;
import java.util.Iterator;

/** A place among a plan's segments of one version and size. It moves on as they are read. */
@Internal
public interface SegmentCursor extends Iterator<Segment> {
    /** The page token of this place. */
    String token();
}
