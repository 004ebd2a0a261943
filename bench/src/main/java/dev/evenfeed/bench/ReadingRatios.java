package dev.evenfeed.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.evenfeed.formats.ToolpathFile;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;

/** The time to read a file of 10 MB, beside one of 1 MB. Both kinds hold the same wave of lines, arcs and splines. */
final class ReadingRatios {
    private static final int SMALL_BYTES = 1_000_000;
    private static final int GROWTH = 10;
    private static final int WAVES_IN_A_ROW = 100;
    private static final double WAVE_MM = 6;
    private static final double ROW_MM = 5;
    private static final Target LINEAR = Target.atMost(12);

    private static final Kind NC = new Kind("G21 G90 F1200.\n", ReadingRatios::ncWave, "M30\n");
    private static final Kind DXF =
            new Kind("0\nSECTION\n2\nENTITIES\n", ReadingRatios::dxfWave, "0\nENDSEC\n0\nEOF\n");

    static final List<Ratio> ALL = List.of(
            Ratio.once("reading_nc", LINEAR, harness -> growth(NC, harness.rounds()))
                    .tooSlowForQuickRun(),
            Ratio.once("reading_dxf", LINEAR, harness -> growth(DXF, harness.rounds()))
                    .tooSlowForQuickRun());

    private ReadingRatios() {}

    private record Kind(String opening, IntFunction<String> wave, String closing) {
        byte[] file(int bytes) {
            StringBuilder text = new StringBuilder(opening);
            for (int index = 0; text.length() < bytes; index++) {
                text.append(wave.apply(index));
            }
            return text.append(closing).toString().getBytes(US_ASCII);
        }
    }

    private static Result growth(Kind kind, int rounds) {
        byte[] small = kind.file(SMALL_BYTES);
        byte[] large = kind.file(GROWTH * SMALL_BYTES);
        double[] smallNanos = new double[rounds];
        double[] largeNanos = new double[rounds];
        // One round more than is kept, as a warm-up.
        for (int round = -1; round < rounds; round++) {
            largeNanos[Math.max(0, round)] = nanos(large, 1);
            smallNanos[Math.max(0, round)] = nanos(small, GROWTH);
        }
        Arrays.sort(smallNanos);
        Arrays.sort(largeNanos);
        return Result.ofNanos(largeNanos[rounds / 2], smallNanos[rounds / 2]);
    }

    private static double nanos(byte[] file, int times) {
        long start = System.nanoTime();
        for (int i = 0; i < times; i++) {
            if (ToolpathFile.read(file).blocks().isEmpty()) {
                throw new IllegalStateException("the generated file gave no blocks");
            }
        }
        return (double) (System.nanoTime() - start) / times;
    }

    private static String ncWave(int index) {
        return wave(index, (index % WAVES_IN_A_ROW == 0 ? "G0 X%1$.3f Y%8$.3f\n" : "") + """
                G1 X%2$.3f
                G2 X%4$.3f I1. J0.
                G06.2 P4 K0. X%4$.3f Y%8$.3f
                K0. X%5$.3f Y%9$.3f
                K0. X%6$.3f Y%9$.3f
                K0. X%7$.3f Y%8$.3f
                K1.
                K1.
                K1.
                K1.
                """);
    }

    /** A bar stands for a line end. */
    private static String dxfWave(int index) {
        return wave(
                        index,
                        "0|LINE|10|%1$.3f|20|%8$.3f|11|%2$.3f|21|%8$.3f|0|ARC|10|%3$.3f|20|%8$.3f|40|1|50|0|51|180|"
                                + "0|SPLINE|71|3|40|0|40|0|40|0|40|0|40|1|40|1|40|1|40|1|"
                                + "10|%4$.3f|20|%8$.3f|10|%5$.3f|20|%9$.3f|10|%6$.3f|20|%9$.3f|10|%7$.3f|20|%8$.3f|")
                .replace('|', '\n');
    }

    /** The template gets seven values of x, 1 mm apart, then the row's y and the spline's. */
    private static String wave(int index, String template) {
        double x = index % WAVES_IN_A_ROW * WAVE_MM;
        double y = Math.floorDiv(index, WAVES_IN_A_ROW) * ROW_MM;
        return String.format(Locale.ROOT, template, x, x + 1, x + 2, x + 3, x + 4, x + 5, x + 6, y, y - 1);
    }
}
