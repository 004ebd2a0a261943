package dev.evenfeed.service.jobs;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.events.Restart;
import dev.evenfeed.core.fit.FitFailedException;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives every fault in a job's file, whichever stage finds it, with the file's name and line. */
final class ProgramPlaces {
    /** A status travels in a header, which has little room. */
    private static final int MAX_NAME_LENGTH = 200;

    private static final Pattern BLOCK_FIELD = Pattern.compile("blocks\\[(\\d{1,9})].*");
    private static final Pattern BLOCK_NAME = Pattern.compile("\\bblock (\\d{1,9})(?: on line \\d+)?");

    /** Empty, or the name and a colon. */
    final String prefix;

    ProgramPlaces(String name) {
        String shown = name.length() > MAX_NAME_LENGTH ? "..." + name.substring(name.length() - MAX_NAME_LENGTH) : name;
        prefix = name.isEmpty() ? "" : shown.replaceAll("[\\p{Cc}\\p{Cs}]", " ") + ": ";
    }

    static void requireOutsideSpline(int line, OptionalInt opening) {
        if (opening.isPresent()) {
            throw new InvalidInputException(
                    Restart.FIELD,
                    "line " + line + " is inside the curve that starts on line " + opening.getAsInt()
                            + "; give that line, or one after the curve");
        }
    }

    <T> T reading(Limits limits, Supplier<T> step) {
        try {
            return step.get();
        } catch (FormatException e) {
            throw new InvalidInputException(ProgramSource.CONTENT, prefix + e.getMessage());
        } catch (LimitExceededException e) {
            throw new LimitExceededException(prefix + limits.namingSize(String.valueOf(e.getMessage())));
        }
    }

    /** For blocks that do not meet. */
    InvalidInputException notJoined(InvalidInputException e, IntUnaryOperator lineOfBlock, boolean hasManyBlocks) {
        Matcher block = BLOCK_FIELD.matcher(e.field());
        String place = block.matches() ? place(block, lineOfBlock) : prefix;
        String index = block.matches() && hasManyBlocks ? "block " + block.group(1) + ": " : "";
        return new InvalidInputException(ProgramSource.CONTENT, place + index + e.reason());
    }

    <T> T locating(IntUnaryOperator lineOfBlock, BooleanSupplier hasFeeds, Supplier<T> step) {
        try {
            return step.get();
        } catch (FitFailedException e) {
            String message = located(String.valueOf(e.getMessage()), lineOfBlock);
            throw new RefusedException(Refusal.FIT_FAILED, message, ProgramSource.CONTENT, message);
        } catch (InvalidInputException e) {
            boolean lacksFeeds = e.field().endsWith(".programmed") && !hasFeeds.getAsBoolean();
            throw new InvalidInputException(
                    e.field(),
                    lacksFeeds ? prefix + "the file has no feeds; give one" : located(e.reason(), lineOfBlock));
        }
    }

    /** Core names a block by its index; the line that it adds may be of the program from which a JSON file was made. */
    private String located(String reason, IntUnaryOperator lineOfBlock) {
        Matcher block = BLOCK_NAME.matcher(reason);
        return block.find() ? place(block, lineOfBlock) + block.replaceFirst("block $1") : reason;
    }

    private String place(Matcher block, IntUnaryOperator lineOfBlock) {
        return prefix + "line " + lineOfBlock.applyAsInt(Integer.parseInt(block.group(1))) + ": ";
    }
}
