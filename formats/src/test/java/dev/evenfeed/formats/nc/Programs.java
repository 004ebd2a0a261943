package dev.evenfeed.formats.nc;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.formats.LengthUnit;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.util.Arrays;

/** Reads programs written with | for a line break. */
final class Programs {
    private Programs() {}

    static Reading read(String program) {
        return read(program, ReadOptions.defaults().withUnits(LengthUnit.MM));
    }

    static Reading read(String program, ReadOptions options) {
        Reading reading = new Reading(options);
        NcReader.read(program.replace('|', '\n'), options, reading);
        // Every program's blocks must meet.
        Toolpath.of(reading.blocks(), 1e-9);
        return reading;
    }

    static Block last(Reading reading) {
        return reading.blocks().get(reading.blocks().size() - 1);
    }

    static NurbsCurve curve(String program) {
        return last(read(program)).curve();
    }

    static double[] at(NurbsCurve curve, double share) {
        return curve.point(curve.startParameter() + share * (curve.endParameter() - curve.startParameter()));
    }

    static double[] numbers(String text) {
        return Arrays.stream(text.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
