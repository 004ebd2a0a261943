package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.Toolpath;
import java.util.ArrayList;
import java.util.List;

/** Blocks and curves, to and from their messages. */
@Internal
public final class ToolpathMapper {
    private ToolpathMapper() {}

    /** The message for these blocks. */
    public static Toolpath toMessage(List<Block> blocks) {
        Toolpath.Builder message = Toolpath.newBuilder();
        blocks.forEach(block -> message.addBlocks(toMessage(block)));
        return message.build();
    }

    static dev.evenfeed.v1.Block toMessage(Block block) {
        var message = dev.evenfeed.v1.Block.newBuilder()
                .setCurve(toMessage(block.curve()))
                .setRapid(block.rapid());
        block.feedMmPerS().ifPresent(message::setFeedMmPerS);
        block.sourceLine().ifPresent(message::setSourceLine);
        block.pauseBeforeS().ifPresent(message::setPauseBeforeS);
        block.pauseAfterS().ifPresent(message::setPauseAfterS);
        for (Note note : block.notes()) {
            message.addNotesBuilder()
                    .setSourceLine(note.sourceLine())
                    .setWords(note.words())
                    .setAfterMove(note.afterMove())
                    .setAfterDwellS(note.afterDwellS());
        }
        return message.build();
    }

    private static Curve toMessage(NurbsCurve curve) {
        Curve.Builder message = Curve.newBuilder().setDegree(curve.degree()).setDimension(curve.dimension());
        Fields.addAll(curve.knots(), message::addKnots);
        Fields.addAll(curve.coordinates(), message::addControlPoints);
        Fields.addAll(curve.weights(), message::addWeights);
        return message.build();
    }

    /** The validated blocks. Errors name fields from {@code blocks} down. */
    static List<Block> blocks(Toolpath message) {
        List<Block> blocks = new ArrayList<>(message.getBlocksCount());
        for (int i = 0; i < message.getBlocksCount(); i++) {
            try {
                blocks.add(block(message.getBlocks(i)));
            } catch (InvalidInputException e) {
                throw e.within("blocks[" + i + "]");
            }
        }
        return blocks;
    }

    /** The validated block. */
    public static Block block(dev.evenfeed.v1.Block message) {
        if (!message.hasCurve()) {
            throw new InvalidInputException("curve", "is missing; every block needs a curve");
        }
        Block block = Block.of(Fields.within("curve", () -> curve(message.getCurve())));
        if (message.hasFeedMmPerS()) {
            block = block.withFeedMmPerS(message.getFeedMmPerS());
        }
        if (message.hasSourceLine()) {
            block = block.withSourceLine(message.getSourceLine());
        }
        if (message.hasPauseBeforeS()) {
            block = block.withPauseBeforeS(message.getPauseBeforeS());
        }
        if (message.hasPauseAfterS()) {
            block = block.withPauseAfterS(message.getPauseAfterS());
        }
        if (message.getNotesCount() > 0) {
            block = block.withNotes(message.getNotesList().stream()
                    .map(note ->
                            new Note(note.getSourceLine(), note.getWords(), note.getAfterMove(), note.getAfterDwellS()))
                    .toList());
        }
        return message.getRapid() ? block.asRapid() : block;
    }

    private static NurbsCurve curve(Curve message) {
        double[] knots = Fields.toArray(message.getKnotsCount(), message::getKnots);
        double[] points = Fields.toArray(message.getControlPointsCount(), message::getControlPoints);
        double[] weights = Fields.toArray(message.getWeightsCount(), message::getWeights);
        return message.getHomogeneous()
                ? NurbsCurve.ofHomogeneous(message.getDegree(), knots, message.getDimension(), points, weights)
                : NurbsCurve.of(message.getDegree(), knots, message.getDimension(), points, weights);
    }
}
