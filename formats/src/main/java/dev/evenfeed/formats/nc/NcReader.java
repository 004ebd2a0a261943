package dev.evenfeed.formats.nc;

import static java.util.Objects.requireNonNull;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import dev.evenfeed.formats.Setup;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs an NC program from its first line to its end, in time linear in its size. */
@Internal
public final class NcReader {
    private static final Pattern FIRST_CODE =
            Pattern.compile("[%#]|MSG\\s*+\"|:\\d|[Oo]?\\s*+<[\\w.-]++>|/?\\d?\\s*+[A-Za-z]\\s*+[-+]?[\\d.#\\[]");
    private static final Pattern SLASH = Pattern.compile("(?:N\\d++ ?)?/\\d?");
    private static final Pattern TAPE_MARK = Pattern.compile("% ?(?:[O:]?\\d++)?");
    private static final Pattern NAMED_TAPE = Pattern.compile("% ?(?:\\d*+[A-Z_]{2}[\\w .-]*+)");

    /** Text for the operator, as Estlcam posts it and as Marlin takes it. */
    private static final Pattern MESSAGE = Pattern.compile(
            "\\s*+(?:N\\d++\\s*+)?(?:MSG\\s*+\".*\"\\s*+|M117\\s++\\p{L}{2}.*+)", Pattern.CASE_INSENSITIVE);

    private static final Pattern PROGRAM_NAME = Pattern.compile("(?:N\\d++ ?)?(?:[O:] ?\\d++|O?<[\\w.-]++>)");
    private static final Pattern ANOTHER_END = Pattern.compile("\\s*+(?:%|(?:N\\d++\\s*+)?M(?:30|0?2))?\\s*+");
    private static final Pattern REMARK = Pattern.compile("\\([^()]*+\\)|;.*+");
    private static final int RECOGNISED_WITHIN = 200;

    private final ReadOptions options;
    private final Reading reading;
    private final Warnings warnings;
    private final Headroom headroom;
    private final Lexer lexer;
    private final Interpreter interpreter;
    private final @Nullable MoveSurvey survey;
    private final ProgramOutline outline = new ProgramOutline();
    private boolean tapeOpen;
    private boolean ended;

    /** A program's text, which may be run through twice. */
    @FunctionalInterface
    public interface Lines {
        /** Gives all lines to a reader that fills {@code outline} as it goes. */
        void run(ProgramOutline outline, Consumer<Iterator<String>> reader);
    }

    private NcReader(ReadOptions options, Reading reading, Warnings warnings, Headroom headroom, boolean surveys) {
        this.options = options;
        this.reading = reading;
        this.warnings = warnings;
        this.headroom = headroom;
        survey = surveys ? new MoveSurvey() : null;
        lexer = new Lexer(new Parameters(options.setup().map(Setup::parameters).orElse(Map.of())), warnings);
        interpreter = new Interpreter(options, reading, warnings, outline, headroom);
    }

    /** Whether decoded text starts as a program does: with a comment, a percent sign, a parameter or a word. */
    public static boolean recognises(String text) {
        int start = 0;
        while (start < text.length() && Comments.isBlank(text.charAt(start))) {
            start++;
        }
        String opening = text.substring(start, Math.min(text.length(), start + RECOGNISED_WITHIN));
        return opening.startsWith("(")
                || opening.startsWith(";")
                || FIRST_CODE.matcher(opening).lookingAt();
    }

    /**
     * Adds the program's moves to {@code reading}. Each starts where the one before it ends.
     *
     * @param text as {@link Text#decode} gives it
     * @throws FormatException at the first line that is faulty, or changes the path in a way that is not implemented
     */
    public static ProgramOutline read(String text, ReadOptions options, Reading reading) {
        return finished(linesOf(text), options, reading, false).outline;
    }

    /** As {@link #read(String, ReadOptions, Reading)}, from lines that need not all be held. */
    public static void read(Lines lines, ReadOptions options, Reading reading) {
        finished(lines, options, reading, false);
    }

    /** Reads a program again for what rewriting its moves needs, which is too much to keep of every program. */
    public static MoveSurvey survey(String text, ReadOptions options, Work work) {
        return requireNonNull(finished(linesOf(text), options, new Reading(options, work), true).survey);
    }

    private static Lines linesOf(String text) {
        return (outline, reader) -> reader.accept(text.lines().iterator());
    }

    private static NcReader finished(Lines lines, ReadOptions options, Reading reading, boolean surveys) {
        Warnings warnings = new Warnings(reading);
        Headroom headroom = new Headroom();
        NcReader reader = new NcReader(options, reading, warnings, headroom, surveys);
        lines.run(reader.outline, reader::run);
        if (headroom.endMeasuring()) {
            reading.takeBlocks();
            warnings.startRepeating();
            reader = new NcReader(options, reading, warnings, headroom, surveys);
            lines.run(reader.outline, reader::run);
        }
        return reader;
    }

    private void run(Iterator<String> lines) {
        int number = 0;
        try {
            while (lines.hasNext()) {
                number++;
                reading.checkCancelled();
                String source = lines.next();
                if (!ended) {
                    line(number, source);
                } else if (holdsCode(source)) {
                    reading.warn(number, "the program has ended; what stands from here on is not read");
                    break;
                }
                if (headroom.needsSecondRun()) {
                    reading.rehearse();
                }
            }
            interpreter.finish(number);
        } catch (InvalidInputException e) {
            throw new FormatException(number, e.reason());
        }
    }

    private void line(int number, String source) {
        if ((source.indexOf('"') >= 0 || source.contains("117"))
                && MESSAGE.matcher(source).matches()) {
            return;
        }
        String code = Comments.strip(number, source, warnings);
        int slash = code.indexOf('/') < 0 ? 0 : prefixLength(SLASH, code);
        if (slash > 0) {
            if (survey != null) {
                survey.passOptional(number, code);
            }
            if (options.blockDelete()) {
                return;
            }
            warnings.once(number, "lines that start with / are run; --block-delete leaves them out");
            code = code.substring(slash).strip();
        }
        if (code.startsWith("%") && (TAPE_MARK.matcher(code).matches() || opensNamedTape(code))) {
            ended = tapeOpen || interpreter.hasStarted();
            tapeOpen = true;
            return;
        }
        if (!interpreter.hasStarted()) {
            int name = prefixLength(PROGRAM_NAME, code);
            // What follows a LinuxCNC O word is a keyword, which the lexer refuses by name.
            code = name == 0 || Lexer.startsWithKeyword(code.substring(name).strip()) ? code : code.substring(name);
        }
        Line line = lexer.line(number, code);
        if (!line.isEmpty()) {
            ended = survey == null ? interpreter.run(line) : interpreter.run(line, code, survey);
        }
    }

    private boolean opensNamedTape(String code) {
        return !tapeOpen
                && !interpreter.hasStarted()
                && NAMED_TAPE.matcher(code).matches();
    }

    private static boolean holdsCode(String source) {
        return !ANOTHER_END
                .matcher(REMARK.matcher(source).replaceAll("").toUpperCase(Locale.ROOT))
                .matches();
    }

    private static int prefixLength(Pattern pattern, String code) {
        var matcher = pattern.matcher(code);
        return matcher.lookingAt() ? matcher.end() : 0;
    }
}
