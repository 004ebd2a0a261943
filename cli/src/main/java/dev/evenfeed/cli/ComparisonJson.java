package dev.evenfeed.cli;

import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.Fluctuation;
import dev.evenfeed.v1.MethodMeasurement;
import dev.evenfeed.v1.MethodResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** A comparison as one line of JSON for programs. */
final class ComparisonJson {
    private ComparisonJson() {}

    static void write(OutputStream out, String source, CompareMethodsResponse comparison, List<String> warnings)
            throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try (JsonGenerator json = new JsonFactory().createGenerator(ObjectWriteContext.empty(), line)) {
            json.writeStartObject();
            json.writeStringProperty("source", source);
            json.writeNumberProperty("length_mm", comparison.getFitReport().getLengthMm());
            json.writeNumberProperty("tolerance", comparison.getFitReport().getTolerance());
            json.writeNumberProperty("period_seconds", comparison.getPeriodS());
            json.writeNumberProperty("tick_count", comparison.getTickCount());
            json.writeArrayPropertyStart("warnings");
            warnings.forEach(json::writeString);
            json.writeEndArray();
            json.writeArrayPropertyStart("methods");
            comparison.getResultsList().forEach(result -> writeResult(json, result));
            json.writeEndArray();
            json.writeEndObject();
        }
        line.write('\n');
        line.writeTo(out);
    }

    private static void writeResult(JsonGenerator json, MethodResult result) {
        json.writeStartObject();
        json.writeStringProperty("method", result.getMethod());
        if (result.hasMeasurement()) {
            MethodMeasurement measured = result.getMeasurement();
            writeFluctuation(json, "path_fluctuation", measured.getPathFluctuation());
            writeFluctuation(json, "chord_fluctuation", measured.getChordFluctuation());
            json.writeNumberProperty("max_drift_mm", measured.getMaxDriftMm());
            json.writeNumberProperty("measured_step_count", measured.getMeasuredStepCount());
            json.writeNumberProperty("rescued_tick_count", measured.getRescuedTickCount());
            json.writeNumberProperty("iterations_per_tick", measured.getIterationsPerTick());
            json.writeNumberProperty("stored_number_count", measured.getStoredNumberCount());
            json.writeNumberProperty("fit_seconds", measured.getFitTimeS());
            json.writeNumberProperty("parameter_seconds", measured.getParameterTimeS());
            json.writeNumberProperty("point_seconds", measured.getPointTimeS());
        } else {
            json.writeStringProperty("error", result.getFailure());
        }
        json.writeEndObject();
    }

    private static void writeFluctuation(JsonGenerator json, String name, Fluctuation fluctuation) {
        json.writeObjectPropertyStart(name);
        json.writeNumberProperty("max", fluctuation.getMax());
        json.writeNumberProperty("rms", fluctuation.getRms());
        json.writeEndObject();
    }
}
