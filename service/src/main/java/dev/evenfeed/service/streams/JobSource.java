package dev.evenfeed.service.streams;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.v1.StreamHeader;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongSupplier;

/** A job's motion, for one stream. Its methods are for the thread that computed it. */
@Internal
public final class JobSource implements StreamSource {
    private final JobMotion motion;
    private final Player player;
    private final LongSupplier planTag;
    private final Limits limits;
    private final Work work;

    /** @param planTag asked only for segments */
    public JobSource(JobMotion motion, LongSupplier planTag, Limits limits, Work work) {
        this.motion = motion;
        this.player = motion.newPlayer();
        this.planTag = planTag;
        this.limits = limits;
        this.work = work;
    }

    @Override
    public StreamHeader header() {
        return motion.header(player);
    }

    @Override
    public Playback playback(long fromTick, int batchSize) {
        limits.checkStreamedTicks(player.tickCount() - fromTick);
        player.seek(fromTick);
        return Playback.of(player, motion.events(), batchSize);
    }

    @Override
    public Iterator<List<Event>> events(long fromTick) {
        return List.of(EventRuns.between(motion.events(), fromTick, player.tickCount()))
                .iterator();
    }

    /** Segments are made from the motion's start. Those before the tick are passed here, so that no other stream waits. */
    @Override
    public Iterator<dev.evenfeed.v1.Segment> segments(long fromTick) {
        if (fromTick == player.tickCount()) {
            return Collections.emptyIterator();
        }
        limits.checkStreamedTicks(player.tickCount());
        Iterator<Segment> rest = motion.segments(planTag.getAsLong());
        Segment first = rest.next();
        while (first.endTick() <= fromTick) {
            work.checkCancelled();
            first = rest.next();
        }
        return new SizedSegments(first, rest, fromTick, 0, SizedSegments.USUAL_BYTES);
    }
}
