package dev.evenfeed.formats.dxf;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.util.List;

/** Drawings written on one line: each space stands for a line end. */
final class Drawings {
    static final String MM = "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC ";

    private Drawings() {}

    static String entities(String entities) {
        return "0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF";
    }

    static String blocks(String blocks) {
        return "0 SECTION 2 BLOCKS " + blocks + " 0 ENDSEC ";
    }

    static String line(double x1, double y1, double x2, double y2) {
        return " 0 LINE 10 " + x1 + " 20 " + y1 + " 11 " + x2 + " 21 " + y2 + " ";
    }

    static String text(String drawing) {
        return drawing.strip().replaceAll("\\s+", "\n") + "\n";
    }

    static Reading read(String drawing) {
        return read(drawing, ReadOptions.defaults());
    }

    static Reading read(String drawing, ReadOptions options) {
        return read(text(drawing).getBytes(UTF_8), options);
    }

    static Reading read(byte[] content, ReadOptions options) {
        Reading reading = new Reading(options);
        DxfReader.read(content, options, reading);
        return reading;
    }

    static List<NurbsCurve> cuts(Reading reading) {
        return reading.blocks().stream()
                .filter(block -> !block.rapid())
                .map(Block::curve)
                .toList();
    }

    static double[] at(NurbsCurve curve, double share) {
        double u = curve.startParameter() + share * (curve.endParameter() - curve.startParameter());
        return curve.point(Math.min(u, curve.endParameter()));
    }

    /** The length of the cuts by chords, good to about 1e-7 of itself. */
    static double cutLength(Reading reading) {
        int steps = 6000;
        double length = 0;
        for (NurbsCurve curve : cuts(reading)) {
            for (int i = 0; i < steps; i++) {
                length += Vector.at(at(curve, i / (double) steps), 0)
                        .distanceTo(Vector.at(at(curve, (i + 1.0) / steps), 0));
            }
        }
        return length;
    }
}
