package dev.evenfeed.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.Machine;
import java.util.Arrays;
import java.util.List;

/** Holds points of six axes against a machine's limits, with the tool at rest before and after them. */
public final class Differences {
    private Differences() {}

    /** The acceleration and the jerk may reach {@code allowed} times their limits. */
    public static void assertWithin(List<double[]> points, Machine machine, double periodS, double allowed) {
        for (Axis axis : Axis.values()) {
            machine.limits(axis).ifPresent(limits -> {
                double[] most = {
                    1.001 * limits.maxVelocity(), allowed * limits.maxAcceleration(), allowed * limits.maxJerk()
                };
                double[] values = new double[points.size() + 6];
                int column = "XYZABC".indexOf(axis.name());
                Arrays.setAll(values, i -> points.get(Math.max(0, Math.min(points.size() - 1, i - 3)))[column]);
                for (int order = 1; order <= 3; order++) {
                    double peak = 0;
                    for (int i = 0; i < values.length - order; i++) {
                        values[i] = (values[i + 1] - values[i]) / periodS;
                        peak = Math.max(peak, Math.abs(values[i]));
                    }
                    assertThat(peak).as("difference %d of %s", order, axis).isLessThan(most[order - 1]);
                }
            });
        }
    }
}
