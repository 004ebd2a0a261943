package dev.evenfeed.bench;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;

/** The finishing program of a mould as a file: moves of 0.3 mm at 50 mm/s, in passes 0.2 mm apart over a wavy surface. */
enum MouldProgram {
    /** Back and forth, with a sharp step between the passes. */
    RASTER {
        @Override
        double[] place(int move) {
            int pass = move / MOVES_PER_PASS;
            int along = move % MOVES_PER_PASS;
            return new double[] {STEP_MM * (pass % 2 == 0 ? along : MOVES_PER_PASS - 1 - along), PITCH_MM * pass};
        }
    },
    /** Outward without a corner, so the tool never stops. */
    SPIRAL {
        @Override
        double[] place(int move) {
            // The area that has been swept is the path's length times the pitch.
            double radius = Math.sqrt(INNER_MM * INNER_MM + move * STEP_MM * PITCH_MM / Math.PI);
            double angle = 2 * Math.PI * (radius - INNER_MM) / PITCH_MM;
            return new double[] {radius * Math.cos(angle), radius * Math.sin(angle)};
        }
    };

    private static final double STEP_MM = 0.3;
    private static final double PITCH_MM = 0.2;
    private static final int MOVES_PER_PASS = 480;
    private static final double INNER_MM = 18;

    abstract double[] place(int move);

    void write(Path file, int lineCount) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("G21 G90\nS12000 M3\nG0 Z2.\nG1 F3000.\n");
            for (int move = 0; move < lineCount; move++) {
                double[] at = place(move);
                double z = 3.5 * Math.cos(at[0] / 14) * Math.sin(at[1] / 19) + 1.5 * Math.cos((at[0] - at[1]) / 8) - 7;
                out.write("X" + rounded(at[0]) + " Y" + rounded(at[1]) + " Z" + rounded(z) + "\n");
            }
            out.write("G0 Z2.\nM30\n");
        }
    }

    private static BigDecimal rounded(double mm) {
        return BigDecimal.valueOf(Math.round(1000 * mm), 3);
    }
}
