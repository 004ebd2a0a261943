package dev.evenfeed.core.events;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Interlude;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Turns a toolpath's notes into events, and makes the tool stop for those that wait. */
@Internal
public final class Events {
    private final WaitRule rule = new WaitRule();
    private long count;
    private long tick;

    /** A note with the tick at which it is due. */
    public record Due(long tick, Note note) {}

    /** The toolpath with a stop wherever an event waits, but for its two ends, at which a planned feed rests anyway. */
    public static Toolpath withStops(Toolpath toolpath) {
        Toolpath.Builder stopping = new Toolpath.Builder(toolpath.hasRotaryAxes());
        toolpath.passTo(new WaitStops(stopping), 0, toolpath.blocks().size());
        return stopping.build(toolpath.warnings());
    }

    /**
     * The events of all notes in order, with ticks that never fall. If the profile was planned along a toolpath {@link
     * #withStops}, the tool stands at its stop on the tick of each event that waits.
     */
    public static List<Event> of(FittedToolpath path, FeedProfile profile, Period period) {
        Events maker = new Events();
        List<Event> events = new ArrayList<>();
        due(path, profile, period, 0, path.blocks().size() + 1).forEach(note -> maker.add(note, events::add));
        return List.copyOf(events);
    }

    /** The notes at the joints {@code [fromJoint, toJoint)}. Joint n is where block n starts. */
    public static List<Due> due(FittedToolpath path, FeedProfile profile, Period period, int fromJoint, int toJoint) {
        List<Due> notes = new ArrayList<>();
        ProfileClock clock = new ProfileClock(profile, period);
        Interlude here = new Interlude();
        for (int joint = fromJoint; joint < toJoint; joint++) {
            here.drain(path.toolpath().interludeAt(joint));
            // A block too short to add to the distance has both of its ends at one place, with one dwell.
            if (here.isEmpty() || (joint + 1 < toJoint && path.startMm(joint + 1) == path.startMm(joint))) {
                continue;
            }
            ProfileClock.Stay stay = clock.at(path.startMm(joint));
            for (Note note : here.notes()) {
                notes.add(new Due(
                        Math.min(stay.firstTick() + period.countIn(note.afterDwellS()), stay.lastTick()), note));
            }
            here.clear();
        }
        return notes;
    }

    /** Makes the events of a toolpath's next note. */
    public void add(Due due, Consumer<Event> events) {
        Note note = due.note();
        boolean waits = rule.waits(note);
        tick = Math.max(tick, due.tick());
        String words = note.words();
        int from = 0;
        do {
            int end = pieceEnd(words, from);
            boolean last = end == words.length();
            events.accept(new Event(
                    count++,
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
