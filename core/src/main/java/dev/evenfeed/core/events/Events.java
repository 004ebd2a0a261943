package dev.evenfeed.core.events;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Interlude;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a toolpath's notes into events, and makes the tool stop for those that wait. */
@Internal
public final class Events {
    private Events() {}

    /** The toolpath with a stop wherever an event waits, but for its two ends, at which a planned feed rests anyway. */
    public static Toolpath withStops(Toolpath toolpath) {
        List<Block> blocks = new ArrayList<>(toolpath.blocks());
        WaitRule rule = new WaitRule();
        for (int joint = 0; joint < blocks.size(); joint++) {
            boolean waits = false;
            for (Note note : toolpath.interludeAt(joint).notes()) {
                waits |= rule.waits(note);
            }
            if (waits && joint > 0 && toolpath.pauseAtS(joint).isEmpty()) {
                // A pause after a move would mark it as one under G61, which is not smoothed.
                blocks.set(joint, blocks.get(joint).withPauseBeforeS(0));
            }
        }
        int[] sources =
                IntStream.range(0, blocks.size()).map(toolpath::sourceIndex).toArray();
        return toolpath.reshaped(blocks, sources, List.of());
    }

    /**
     * The events of all notes in order, with ticks that never fall. If the profile was planned along a toolpath {@link
     * #withStops}, the tool stands at its stop on the tick of each event that waits.
     */
    public static List<Event> of(FittedToolpath path, FeedProfile profile, Period period) {
        List<Event> events = new ArrayList<>();
        WaitRule rule = new WaitRule();
        ProfileClock clock = new ProfileClock(profile, period);
        int blockCount = path.blocks().size();
        Interlude here = new Interlude();
        long tick = 0;
        for (int joint = 0; joint <= blockCount; joint++) {
            here.drain(path.toolpath().interludeAt(joint));
            // A block too short to add to the distance has both of its ends at one place, with one dwell.
            if (here.isEmpty() || (joint < blockCount && path.startMm(joint + 1) == path.startMm(joint))) {
                continue;
            }
            ProfileClock.Stay stay = clock.at(path.startMm(joint));
            for (Note note : here.notes()) {
                long due = stay.firstTick() + period.countIn(note.afterDwellS());
                tick = Math.max(tick, Math.min(due, stay.lastTick()));
                add(events, note, tick, rule.waits(note));
            }
            here.clear();
        }
        return List.copyOf(events);
    }

    private static void add(List<Event> events, Note note, long tick, boolean waits) {
        String words = note.words();
        int from = 0;
        do {
            int end = pieceEnd(words, from);
            boolean last = end == words.length();
            events.add(new Event(
                    events.size(),
                    tick,
                    Math.max(0, note.sourceLine()),
                    words.substring(from, end),
                    last && waits,
                    last && NoteMark.HANDOVER.isOn(note)));
            from = end;
        } while (from < words.length());
    }

    /** As far as an event has room: to the end, or else to just after a space, or else between two characters. */
    private static int pieceEnd(String words, int from) {
        int afterSpace = from;
        int bytes = 0;
        for (int at = from; at < words.length(); ) {
            int character = words.codePointAt(at);
            bytes += character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
            if (bytes > Event.MAX_WORDS_BYTES) {
                return afterSpace > from ? afterSpace : at;
            }
            at += Character.charCount(character);
            afterSpace = character == ' ' ? at : afterSpace;
        }
        return words.length();
    }
}
