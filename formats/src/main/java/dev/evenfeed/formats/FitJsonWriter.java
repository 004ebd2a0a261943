package dev.evenfeed.formats;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Replacement;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;

/** Writes each fit as one line of JSON that reads back as a toolpath, with every double exact. */
public final class FitJsonWriter {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .build();

    /** A block and its map. Each stall is a pair of distances in mm, from and to. */
    public record BlockFit(
            Block block,
            double lengthMm,
            List<Double> mapKnotsMm,
            List<Double> mapCoefficients,
            double fluctuationBound,
            List<List<Double>> stalls) {}

    private final OutputStream out;

    /** Writes UTF-8, flushes after each line and never closes the stream. */
    public FitJsonWriter(OutputStream out) {
        this.out = out;
    }

    public void writeFit(
            String source, double lengthMm, double fitSeconds, List<String> warnings, List<BlockFit> blocks)
            throws IOException {
        writeFit(source, lengthMm, fitSeconds, Map.of(), warnings, blocks.iterator());
    }

    /** With the totals of smoothing by their keys, unless there are none. */
    @Internal
    public void writeFit(
            String source,
            double lengthMm,
            double fitSeconds,
            Map<String, Number> smoothing,
            List<String> warnings,
            Iterator<BlockFit> blocks)
            throws IOException {
        writeLine(source, json -> {
            json.writeNumberProperty("length_mm", lengthMm);
            json.writeNumberProperty("fit_seconds", fitSeconds);
            if (!smoothing.isEmpty()) {
                json.writeObjectPropertyStart("smoothing");
                smoothing.forEach((key, value) -> json.writeName(key).writeNumber(value.toString()));
                json.writeEndObject();
            }
            json.writeArrayPropertyStart("warnings");
            warnings.forEach(json::writeString);
            json.writeEndArray();
            json.writeArrayPropertyStart("blocks");
            blocks.forEachRemaining(block -> writeBlock(json, block));
            json.writeEndArray();
        });
    }

    public void writeError(String source, String error) throws IOException {
        writeLine(source, json -> json.writeStringProperty("error", error));
    }

    private void writeLine(String source, Consumer<JsonGenerator> properties) throws IOException {
        try (JsonGenerator json = FACTORY.createGenerator(ObjectWriteContext.empty(), out)) {
            json.writeStartObject().writeStringProperty("source", source);
            properties.accept(json);
            json.writeEndObject().writeRaw('\n');
        } catch (JacksonIOException failure) {
            throw failure.getCause();
        }
    }

    private static void writeBlock(JsonGenerator json, BlockFit fit) {
        json.writeStartObject();
        writeCurve(json.writeName("curve"), fit.block().curve());
        json.writeNumberProperty("length_mm", fit.lengthMm());
        json.writeBooleanProperty("rapid", fit.block().rapid());
        fit.block().feedMmPerS().ifPresent(feed -> json.writeNumberProperty("feed_mm_per_s", feed));
        writeAttachments(json, fit.block());
        fit.block().replacement().ifPresent(replacement -> writeReplacement(json, replacement));
        json.writeObjectPropertyStart("map");
        writeNumbers(json.writeName("knots"), fit.mapKnotsMm());
        writeNumbers(json.writeName("coefficients"), fit.mapCoefficients());
        json.writeEndObject();
        json.writeNumberProperty("fluctuation_bound", fit.fluctuationBound());
        json.writeArrayPropertyStart("stalls");
        fit.stalls().forEach(stall -> writeNumbers(json, stall));
        json.writeEndArray().writeEndObject();
    }

    private static void writeAttachments(JsonGenerator json, Block block) {
        block.sourceLine().ifPresent(line -> json.writeNumberProperty("source_line", line));
        block.pauseBeforeS().ifPresent(seconds -> json.writeNumberProperty("pause_before_s", seconds));
        block.pauseAfterS().ifPresent(seconds -> json.writeNumberProperty("pause_after_s", seconds));
        if (block.notes().isEmpty()) {
            return;
        }
        json.writeArrayPropertyStart("notes");
        for (Note note : block.notes()) {
            json.writeStartObject().writeNumberProperty("source_line", note.sourceLine());
            json.writeStringProperty("words", note.words());
            json.writeBooleanProperty("after_move", note.afterMove());
            if (note.afterDwellS() != 0) {
                json.writeNumberProperty("after_dwell_s", note.afterDwellS());
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static void writeReplacement(JsonGenerator json, Replacement replacement) {
        json.writeNumberProperty("deviation_bound_mm", replacement.deviationBoundMm());
        json.writeNumberProperty("rotary_deviation_bound_deg", replacement.rotaryDeviationBoundDeg());
        int count = replacement.sourceCount();
        json.writeObjectPropertyStart("replaces");
        json.writeName("from_parameters")
                .writeArray(
                        IntStream.range(0, count)
                                .mapToDouble(replacement::fromParameter)
                                .toArray(),
                        0,
                        count);
        json.writeName("source_indexes")
                .writeArray(
                        IntStream.range(0, count).map(replacement::sourceIndex).toArray(), 0, count);
        json.writeName("source_lines")
                .writeArray(
                        IntStream.range(0, count).map(replacement::sourceLine).toArray(), 0, count);
        json.writeEndObject();
    }

    private static void writeCurve(JsonGenerator json, NurbsCurve curve) {
        double[] knots = curve.knots();
        double[] coordinates = curve.coordinates();
        double[] weights = curve.weights();
        json.writeStartObject().writeNumberProperty("degree", curve.degree());
        json.writeName("knots").writeArray(knots, 0, knots.length);
        json.writeArrayPropertyStart("control_points");
        for (int start = 0; start < coordinates.length; start += curve.dimension()) {
            json.writeArray(Arrays.copyOfRange(coordinates, start, start + curve.dimension()), 0, curve.dimension());
        }
        json.writeEndArray();
        json.writeName("weights").writeArray(weights, 0, weights.length);
        json.writeEndObject();
    }

    private static void writeNumbers(JsonGenerator json, List<Double> numbers) {
        json.writeStartArray();
        for (double number : numbers) {
            json.writeNumber(number);
        }
        json.writeEndArray();
    }
}
