package dev.evenfeed.formats.nc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.LengthUnit;
import dev.evenfeed.formats.ReadOptions;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeometryTest {
    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
        G1 X1 Y2|Z3 > 1 2 1.5 > 1 2 3
        G20 G91 G1 X1|X1 > 38.1 0 0 > 50.8 0 0
        G1 X2 A90 C-10 > 1 0 0 45 0 -5 > 2 0 0 90 0 -10
        G20 G0 B10 > 0 0 0 0 5 0 > 0 0 0 0 10 0
        G2 X10 I5 > 5 5 0 > 10 0 0
        G3 X10 I5 K0 > 5 -5 0 > 10 0 0
        G18 G2 X10 I5 > 5 0 -5 > 10 0 0
        G19 G2 Y10 J5 > 0 5 5 > 0 10 0
        G2 I5 > 10 0 0 > 0 0 0
        G2 I5|J3 > 0 6 0 > 0 0 0
        G0 X1 Y1|G90.1 G2 X11 I6 J1 > 6 6 0 > 11 1 0
        G2 X8 R5 > 4 2 0 > 8 0 0
        G2 X8 R-5 > 4 8 0 > 8 0 0
        G3 X8 R5 > 4 -2 0 > 8 0 0
        G18 G3 Z8 R-5 > -8 0 4 > 0 0 8
        G2 X10.002 R5 > 5.001 5.001 0 > 10.002 0 0
        G2 X10.002 I5 > 5.001 5 0 > 10.002 0 0
        G91 G0 X0.1|X0.2|G90 G2 X0.3 I1 > 2.3 0 0 > 0.3 0 0
        G2 X10 Z-2 I5 > 5 5 -1 > 10 0 -2
        G19 G3 X6 J5 P3 > 3 10 0 > 6 0 0
        G3 I5 A90 > 10 0 0 45 0 0 > 0 0 0 90 0 0
        G5 X8 Y0 I0 J4 P0 Q4 > 4 3 0 > 8 0 0
        G5 X8 Y0 I0 J4 P0 Q4|X16 P0 Q-4 > 12 -3 0 > 16 0 0
        G5.1 X4 Y0 I2 J4 > 2 2 0 > 4 0 0
        G5.2 X2 Y4 P3|X4 Y0|G5.3 > 2 3 0 > 4 0 0
        G0 X1|G91 G5.2 P1 L3|X2 Y4 P1|X4 Y0 P1|G5.3 > 3 2 0 > 5 0 0
        G19 G5.2 Y0 Z4 P1 L4|Y8 Z4 P1|Y8 Z0 P1|G5.3 > 0 4 3 > 0 8 0
        G5.2|X1 Y2|X3 Y2|X4 Y0|G5.3 > 2 2 0 > 4 0 0
        G06.2 P3 K0 X10 Y0|K0 X12 Y4 R3|K0 X14 Y0|K1|K1|K1 > 12 3 0 > 14 0 0
        G05 P10000|G06.2 K0 X0 Y0|K0 Y4|K0 X8|K0 Y0|K1|K1|K1|K1|G05 P0 > 4 3 0 > 8 0 0
        G0 X1|G6.2 P2|K0 X3 Y2|K1|K1 > 2 1 0 > 3 2 0
        G0 X1|G91 G6.2 P3 K0 X0 Y0|K0 X2 Y4|K0 X2 Y-4|K1|K1|K1 > 3 2 0 > 5 0 0
        G6.2 P2 Q1 K0 X0|K0 X1|G6.2 K1|G6.2 K1|K0 X1|K0 X5|K2|K2 > 3 0 0 > 5 0 0
        G6.2 P2 K0 X0|K0 X1|K1|K1|G6.2 K0|K0 X5|K2|K2 > 3 0 0 > 5 0 0
        G18|G6.2 P2 K0 X0|K0 X1|K1|K1|G2 K2 > 1 0 4 > 1 0 0
        G6.2 P3 K0 X0 Y0|K1 X2 Y4|K2 X4 Y0|K3|K4|K5 > 2 3 0 > 3 2 0
        G0 X1.0004|G6.2 P2 K0 X1|K0 X3|K1|K1 > 2.0002 0 0 > 3 0 0
        G6.2 P2 K0 X0|K0 X1|K1 X1.0005|K1 X2|K2|K2 > 1 0 0 > 2 0 0
        G6.2 P2 K0 X0 A0 D1 E1.|K0 X2 A8 J3|K1|K1|G5.3 > 1 0 0 4 0 0 > 2 0 0 8 0 0
        G0 X5|G92 X1|G1 X3 > 6 0 0 > 7 0 0
        G0 X5|G92 X1|G92.1|G1 X3 > 4 0 0 > 3 0 0
        G0 X5|G92 X1|G92.2|G0 X0|G92.3|G1 X2 > 3 0 0 > 6 0 0
        G52 X10|G1 X2 > 6 0 0 > 12 0 0
        G10 L20 P2 X0 Y0|G55|G1 X2 > 1 0 0 > 2 0 0
        G1 X2|G4 X5.|Y2 > 2 1 0 > 2 2 0
        G1 X2|G50.1 X0|Y2 > 2 1 0 > 2 2 0
        """)
    void theLastMoveHasThisMiddleAndEnd(String program, String middle, String end) {
        NurbsCurve curve = Programs.curve(program);
        assertArrayEquals(Programs.numbers(middle), Programs.at(curve, 0.5), 1e-6);
        assertArrayEquals(Programs.numbers(end), Programs.at(curve, 1), 1e-12);
    }

    @Test
    void helicesStayWithinAMillionthOfAMillimetre() {
        Random random = new Random(5);
        for (int trial = 0; trial < 200; trial++) {
            double radius = Math.pow(10, 6 * random.nextDouble() - 3);
            double sweep = trial % 2 == 0 ? 0.01 + 6.2 * random.nextDouble() : 0.01 + random.nextDouble() / 5;
            double rise = radius * random.nextGaussian();
            int turns = 1 + trial % 3;
            int sense = random.nextBoolean() ? 1 : -1;
            String program = String.format(
                    Locale.ROOT,
                    "G%d X%.14f Y%.14f Z%.14f I%.14f P%d",
                    sense > 0 ? 3 : 2,
                    radius * (Math.cos(sweep) - 1),
                    sense * radius * Math.sin(sweep),
                    rise,
                    -radius,
                    turns);
            NurbsCurve helix = Programs.curve(program);
            for (int sample = 0; sample < 300; sample++) {
                double share = random.nextDouble();
                double angle = share * (sweep + 2 * Math.PI * (turns - 1));
                double[] exact = {radius * (Math.cos(angle) - 1), sense * radius * Math.sin(angle), rise * share};
                assertArrayEquals(exact, Programs.at(helix, share), 1e-6 / Math.sqrt(3), program);
            }
        }
    }

    @Test
    void flatArcsAreExact() {
        NurbsCurve circle = Programs.curve("G3 I3 J4");
        for (int i = 0; i <= 100; i++) {
            double[] point = Programs.at(circle, i / 100.0);
            assertEquals(5, Math.hypot(point[0] - 3, point[1] - 4), 1e-13);
        }
    }

    @Test
    void optionsSettleWhatTheFileCannotSay() {
        ReadOptions plain = ReadOptions.defaults();
        assertArrayEquals(new double[] {1.5, 2, 3}, end("#1=3|G1 X1500 Y2. Z#1", plain.withLeastIncrements(true)));
        assertArrayEquals(new double[] {25.4, 0, 0}, end("G20 G1 X10000", plain.withLeastIncrements(true)));
        assertArrayEquals(new double[] {25.4, 0, 0}, end("G1 X1", plain.withUnits(LengthUnit.INCH)));
        assertArrayEquals(new double[] {1, 0, 0}, end("G21 G1 X1", plain.withUnits(LengthUnit.INCH)));
        assertArrayEquals(new double[] {2, 2, 3}, end("G91 G1 X1", plain.withStart(1, 2, 3)));
        assertArrayEquals(new double[] {1, 0, 0}, end("G1 X1|/Y1|N5 /2 Z1", plain.withBlockDelete(true)));
        assertArrayEquals(new double[] {1, 1, 1}, end("G1 X1|/Y1|N5 /2 Z1", plain));
        assertArrayEquals(
                new double[] {2, 3, 0}, end("G6.2 P2 K0 X0 Y0|K0 X4 Y6 R2|K1|K1", plain.withHomogeneous(true)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        G1 X[1+2*3**2] ~ 19
        G1 X[8-2-1] ~ 5
        G1 X-[7 MOD 4] ~ -3
        N1 #1=2|#2=1|G1 X##2 ~ 2
        N1 #1=2|#1=5 G1 X#1 ~ 2
        N1 #1=2|#2=#1*3+1 (Fanuc)|G1 X-#2 ~ -7
        N1 #<Tool Dia>=6|g1 x[#<tooldia>/4] ~ 1.5
        G1 X[sin[30]+COS[60]+SQRT[9]+ABS[-1]] ~ 5
        G1 X ATAN[1]/[-1] ~ 135
        G1 X[ATAN[1,1]+ATAN[1]] ~ 90
        G1 X[FIX[2.8]+FUP[2.1]+ROUND[2.5]] ~ 8
        G1 X[1 LT 2 AND 3 EQ 3] ~ 1
        """)
    void expressionsHaveTheseValues(String program, double x) {
        assertEquals(x, end(program, ReadOptions.defaults())[0], 1e-12);
    }

    private static double[] end(String program, ReadOptions options) {
        return Programs.at(Programs.last(Programs.read(program, options)).curve(), 1);
    }
}
