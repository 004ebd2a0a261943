package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.LengthUnit;
import dev.evenfeed.formats.Reading;
import java.util.Optional;

/** The length of a drawing unit. */
final class DrawingUnits {
    private static final double SURVEY_FOOT_MM = 1_200_000.0 / 3937;

    /** By the value of $INSUNITS, of which 0 means none. */
    private static final double[] MM = {
        0,
        25.4,
        304.8,
        1_609_344,
        1,
        10,
        1e3,
        1e6,
        25.4e-6,
        25.4e-3,
        914.4,
        1e-7,
        1e-6,
        1e-3,
        100,
        1e4,
        1e5,
        1e12,
        1.495978707e14,
        9.4607304725808e18,
        3.085677581491367e19,
        SURVEY_FOOT_MM,
        SURVEY_FOOT_MM / 12,
        SURVEY_FOOT_MM * 3,
        SURVEY_FOOT_MM * 5280
    };

    private DrawingUnits() {}

    static double mm(Tags tags, int unitsTag, Optional<LengthUnit> given, Reading reading) {
        double code = unitsTag < 0 ? 0 : tags.number(unitsTag);
        if (code != (int) code || code < 0 || code >= MM.length) {
            throw new FormatException(
                    tags.line(unitsTag),
                    "$INSUNITS is " + Numbers.exact(code) + "; the units are numbered 0 to " + (MM.length - 1));
        }
        if (code == 0) {
            if (given.isEmpty()) {
                reading.warn("the drawing names no unit ($INSUNITS), so mm is assumed; give the units to settle it");
            }
            return given.orElse(LengthUnit.MM).mm();
        }
        double mm = MM[(int) code];
        if (given.isPresent() && given.get().mm() != mm) {
            reading.warn(
                    tags.line(unitsTag),
                    "the units given are not used, because $INSUNITS sets a unit of " + Numbers.rounded(mm) + " mm");
        }
        return mm;
    }
}
