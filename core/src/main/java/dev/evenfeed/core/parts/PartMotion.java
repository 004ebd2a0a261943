package dev.evenfeed.core.parts;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.events.Events;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.PartPlanner;
import dev.evenfeed.core.playback.SegmentPacker;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A part's own ticks and notes, counted as the part counts them.
 *
 * @param fromTick the first of its ticks
 * @param toTick the first after them
 * @param nextMm the distance at which the next part starts to count
 * @param nextBlock likewise the block
 */
@Internal
public record PartMotion(
        long fromTick, long toTick, double nextMm, int nextBlock, List<Events.Due> notes, List<byte[]> segments) {
    public static PartMotion planned(PartPath path, PartPlanner.Planned planned, Period period, Work work) {
        FittedToolpath all = planned.path();
        FeedProfile profile = planned.feed().profile();
        int nextBlock = all.blocks().size()
                - (path.after() == null ? 0 : path.after().blocks().size());
        return new PartMotion(
                planned.fromTick(),
                planned.toTick(),
                all.startMm(nextBlock),
                nextBlock,
                Events.due(all, profile, period, planned.fromJoint(), planned.toJoint()),
                pack(SegmentPacker.ofPart(all, profile, period, planned.fromTick(), planned.toTick()), work));
    }

    /**
     * A feed that is followed as given along {@link PartPath#own}. Such parts end between two ticks, and so depend on each
     * other.
     *
     * @param profile with its time counted from the part's first tick
     */
    public static PartMotion asGiven(
            FittedToolpath own, FeedProfile profile, boolean isLast, Period period, Work work) {
        long toTick = isLast ? profile.tickCount(period) : Math.max(0, period.countIn(profile.durationS()));
        return new PartMotion(
                0,
                toTick,
                own.lengthMm(),
                own.blocks().size(),
                Events.due(own, profile, period, 0, own.blocks().size() + 1),
                pack(SegmentPacker.ofPart(own, profile, period, 0, toTick), work));
    }

    private static List<byte[]> pack(SegmentPacker packer, Work work) {
        List<byte[]> segments = new ArrayList<>();
        while (packer.hasNext()) {
            work.checkCancelled();
            segments.add(packer.next().toBytes());
            work.reserve(3L * segments.get(segments.size() - 1).length);
        }
        return segments;
    }

    /** Reads what {@link #toBytes} of this release has written. */
    public static PartMotion parse(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        PartMotion motion = new PartMotion(
                in.getLong(), in.getLong(), in.getDouble(), in.getInt(), new ArrayList<>(), new ArrayList<>());
        for (int count = in.getInt(); count > 0; count--) {
            motion.notes.add(new Events.Due(in.getLong(), ByteSink.note(in)));
        }
        while (in.hasRemaining()) {
            motion.segments.add(ByteSink.bytes(in));
        }
        return motion;
    }

    public byte[] toBytes() {
        ByteSink out = new ByteSink();
        out.room(4 * Long.BYTES)
                .putLong(fromTick)
                .putLong(toTick)
                .putDouble(nextMm)
                .putInt(nextBlock)
                .putInt(notes.size());
        for (Events.Due due : notes) {
            out.room(Long.BYTES).putLong(due.tick());
            out.add(due.note());
        }
        segments.forEach(out::add);
        return out.toBytes();
    }
}
