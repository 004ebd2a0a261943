package dev.evenfeed.formats.ncout;

import static dev.evenfeed.formats.ncout.CommentText.MAP_DEGREE;
import static dev.evenfeed.formats.ncout.Points.AXES;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Reshaping;
import dev.evenfeed.core.fit.StallZone;
import dev.evenfeed.core.fit.StoredMap;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import dev.evenfeed.formats.Setup;
import dev.evenfeed.formats.nc.NcReader;
import dev.evenfeed.formats.nc.ProgramOutline;
import dev.evenfeed.formats.ncout.Comments.Group;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Restores exact curves and maps from the comments of a program that Evenfeed wrote. The words are read as in any other
 * program, and a comment counts only if it still rounds to them, so an operator's edit wins.
 */
@Internal
public final class Embedded {
    private final Reading reading;
    private final List<Draft> drafts = new ArrayList<>();

    private final Map<Integer, Group> validGroups = new HashMap<>();

    /** Where the words so far leave the tool. */
    private double[] position;

    private Embedded(Reading reading, double[] start) {
        this.reading = reading;
        this.position = start;
    }

    /** Reads an NC program into {@code reading}, with or without such comments. */
    public static NcSource read(String text, ReadOptions options, Reading reading) {
        Comments comments = Comments.of(text, reading);
        if (comments.header.number(Key.FORMAT).orElse(0) != Key.VERSION) {
            if (!comments.groups.isEmpty()) {
                reading.warn("the EVENFEED comments are ignored: the program does not open with (EVENFEED FORMAT 1.)");
            }
            return new NcSource(options, NcReader.read(text, options, reading), comments, Map.of());
        }
        ReadOptions started = withStart(options, comments.header);
        ProgramOutline outline = NcReader.read(text, started, reading);
        Embedded embedded = new Embedded(
                reading,
                started.start().or(() -> started.setup().flatMap(Setup::home)).orElse(new double[AXES]));
        embedded.pair(comments, reading.takeBlocks());
        embedded.finish();
        return new NcSource(started, outline, comments, embedded.validGroups);
    }

    /** The comment's start is in the program's coordinates, so a setup's home goes before it. */
    private static ReadOptions withStart(ReadOptions options, Group header) {
        if (options.start().isPresent() || options.setup().isPresent() || !header.has(Key.START)) {
            return options;
        }
        try {
            if (!header.isDamaged()) {
                return options.withStart(header.get(Key.START).orElseThrow());
            }
        } catch (InvalidInputException invalid) {
            throw new FormatException("(EVENFEED START) is damaged: " + invalid.reason());
        }
        throw new FormatException("the opening EVENFEED comments are damaged; give the start, or remove them");
    }

    /** A group of comments describes the first move after it. */
    private void pair(Comments comments, List<Block> blocks) {
        int next = 0;
        Group waiting = null;
        for (int i = 0; i <= blocks.size(); i++) {
            int line = i < blocks.size() ? blocks.get(i).sourceLine().orElse(1) : Integer.MAX_VALUE;
            for (; next < comments.groups.size() && comments.groups.get(next).line < line; next++) {
                warnOfOrphan(waiting);
                Group group = comments.groups.get(next);
                waiting = group.has(Key.TINY) ? null : group;
                if (group.has(Key.TINY)) {
                    addTiny(group);
                }
            }
            if (i < blocks.size()) {
                Block block = blocks.get(i);
                add(
                        block.withNotes(block.notes().stream()
                                .filter(note -> !comments.frameLines.get(note.sourceLine()))
                                .toList()),
                        waiting);
                waiting = null;
            }
        }
        warnOfOrphan(waiting);
    }

    private void warnOfOrphan(@Nullable Group group) {
        if (group != null) {
            reading.warn(group.line, "these EVENFEED comments have lost their move, and are ignored");
        }
    }

    private void add(Block block, @Nullable Group group) {
        Draft draft = new Draft(block);
        drafts.add(draft);
        double[] from = draft.curve.start();
        position = draft.curve.end();
        if (group == null) {
            return;
        }
        NurbsCurve words = draft.curve;
        if (group.isDamaged() || !restoreCurve(draft, group, from)) {
            reading.warn(
                    draft.line,
                    "the words no longer agree with the EVENFEED comments above them; "
                            + "the words are used, and the map is fitted anew");
            return;
        }
        draft.comments = group;
        draft.rapid |= group.has(Key.RAPID) && !ControlCurve.isStraight(words);
        OptionalDouble exact = group.number(Key.FEED);
        if (draft.rapid) {
            draft.feedMmPerS = exact;
        } else if (exact.isPresent()) {
            if (Digits.same(draft.feedMmPerS.orElse(0), Digits.roundFeed(exact.getAsDouble()))) {
                draft.feedMmPerS = exact;
            } else {
                reading.warn(draft.line, "the feed no longer agrees with its EVENFEED comment; the F word is used");
            }
        }
    }

    private boolean restoreCurve(Draft draft, Group group, double[] from) {
        NurbsCurve words = draft.curve;
        if (!group.has(Key.KNOTS) && !group.has(Key.POINTS) && !group.has(Key.WEIGHTS)) {
            return true;
        }
        double[] knots = group.get(Key.KNOTS).orElseGet(words::knots);
        double[] weights = group.get(Key.WEIGHTS).orElseGet(words::weights);
        double[] points = group.get(Key.POINTS).orElseGet(words::coordinates);
        NurbsCurve exact = curve(knots.length - weights.length - 1, knots, points, weights)
                .filter(curve -> startsAt(curve, group, from))
                .orElse(null);
        if (exact == null) {
            return false;
        }
        ControlCurve control = new ControlCurve(exact, from);
        if (ControlCurve.agree(control.words(), words)) {
            control.shift().ifPresent(warning -> reading.warn(draft.line, warning + ", which is used"));
        } else if (ArcWords.of(exact, from)
                .filter(arc -> ControlCurve.agree(arc.curve(), words))
                .isEmpty()) {
            return false;
        }
        draft.curve = exact;
        return true;
    }

    /** A block that is too small for the control's digits has no words. It agrees with them by not moving. */
    private void addTiny(Group group) {
        double[] none = {};
        Optional<NurbsCurve> exact = curve(
                        (int) group.number(Key.TINY).orElse(0),
                        group.get(Key.KNOTS).orElse(none),
                        group.get(Key.POINTS).orElse(none),
                        group.get(Key.WEIGHTS).orElse(none))
                .filter(curve -> startsAt(curve, group, position) && !new ControlCurve(curve, position).moves());
        if (group.isDamaged() || exact.isEmpty()) {
            warnOfOrphan(group);
            return;
        }
        Draft draft = new Draft(Block.of(exact.get()).withSourceLine(group.line));
        draft.curve = exact.get();
        draft.rapid = group.has(Key.RAPID);
        draft.feedMmPerS = group.number(Key.FEED);
        draft.comments = group;
        drafts.add(draft);
    }

    private static Optional<NurbsCurve> curve(int degree, double[] knots, double[] points, double[] weights) {
        try {
            int dimension = points.length / Math.max(1, weights.length);
            return Optional.of(NurbsCurve.of(degree, knots, dimension, points, weights));
        } catch (InvalidInputException damaged) {
            return Optional.empty();
        }
    }

    private static boolean startsAt(NurbsCurve curve, Group group, double[] from) {
        return Points.apart(group.get(Key.FROM).orElseGet(() -> Points.rounded(curve.start())), from) == 0;
    }

    private void finish() {
        for (int i = 0; i <= drafts.size(); i++) {
            restorePauses(i > 0 ? drafts.get(i - 1) : null, i < drafts.size() ? drafts.get(i) : null);
        }
        for (int i = 0; i < drafts.size(); i++) {
            Draft draft = drafts.get(i);
            if (!draft.hasExactPoints()) {
                meetExactNeighbours(i);
            }
            try {
                reading.add(draft.toBlock());
            } catch (InvalidInputException invalid) {
                throw new FormatException(draft.line, "an EVENFEED comment is damaged: " + invalid.reason());
            }
            if (draft.comments != null) {
                validGroups.put(i, draft.comments);
                if (draft.comments.has(Key.S)) {
                    reading.storedMap(i, map(draft.comments));
                }
            }
        }
    }

    /** The words give only the dwell between two moves, and not to which of them it belongs. */
    private void restorePauses(@Nullable Draft first, @Nullable Draft second) {
        OptionalDouble none = OptionalDouble.empty();
        OptionalDouble after = first == null ? none : first.comment(Key.AFTER);
        OptionalDouble before = second == null ? none : second.comment(Key.BEFORE);
        if (after.isEmpty() && before.isEmpty()) {
            return;
        }
        OptionalDouble read = DoubleStream.concat(
                        (first == null ? none : first.pauseAfterS).stream(),
                        (second == null ? none : second.pauseBeforeS).stream())
                .reduce(Double::sum);
        double written = Digits.round(after.orElse(0)) + Digits.round(before.orElse(0));
        if (read.isEmpty() || !Digits.same(read.getAsDouble(), written)) {
            int line = second != null ? second.line : first != null ? first.line : 1;
            reading.warn(
                    line, "the dwell beside this move no longer agrees with its EVENFEED comment; the words are used");
            return;
        }
        if (first != null) {
            first.pauseAfterS = after;
        }
        if (second != null) {
            second.pauseBeforeS = before;
        }
        if (first != null && second != null && after.orElse(0) > 0) {
            first.takeNotesOfDwell(second, Digits.round(after.getAsDouble()));
        }
    }

    /** An edited block has rounded ends, and the gap that they leave is more than the planner accepts. */
    private void meetExactNeighbours(int index) {
        Draft draft = drafts.get(index);
        double[] start = draft.curve.start();
        double[] end = draft.curve.end();
        double[] from = index > 0 && drafts.get(index - 1).hasExactPoints()
                ? drafts.get(index - 1).curve.end()
                : start;
        double[] to = index + 1 < drafts.size() && drafts.get(index + 1).hasExactPoints()
                ? drafts.get(index + 1).curve.start()
                : end;
        double shift = Math.max(Points.apart(start, from), Points.apart(end, to));
        if (shift > 0 && shift < Digits.STEP) {
            draft.curve = Points.narrowed(
                    Reshaping.withEnds(Points.inDimension(Reshaping.clamped(draft.curve), AXES), from, to));
        }
    }

    private static StoredMap map(Group group) {
        double[] breaks = group.get(Key.S).orElseThrow();
        double[] knots = new double[breaks.length == 0 ? 0 : breaks.length + 2 * MAP_DEGREE];
        Arrays.setAll(knots, i -> breaks[Math.max(0, Math.min(breaks.length - 1, i - MAP_DEGREE))]);
        double[] ends = group.get(Key.STALLS).orElse(new double[0]);
        List<StallZone> stalls = IntStream.range(0, ends.length / 2)
                .mapToObj(i -> new StallZone(ends[2 * i], ends[2 * i + 1]))
                .toList();
        return StoredMap.of(knots, group.get(Key.U).orElse(new double[0]), stalls);
    }
}
