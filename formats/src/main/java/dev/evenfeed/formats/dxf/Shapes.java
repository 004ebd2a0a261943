package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.Conics;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.Reading;
import java.util.List;
import java.util.Set;

/** The clamped curves that an entity draws, one after the other, in the coordinates of its block. */
final class Shapes {
    private static final Set<String> CURVES =
            Set.of("LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE", "HELIX");
    private static final double FULL_TURN = 2 * Math.PI;

    /** Radians by which two angles may differ and still be the same. */
    private static final double SAME_ANGLE = 1e-11;

    /** Two pi rounded to four decimals or more must be a full turn, not the sliver beyond it. */
    private static final double FULL_TURN_EXCESS = 1e-4;

    private static final double FULL_TURN_SHORTFALL = 1e-6;

    private Shapes() {}

    static boolean isCurve(String type) {
        return CURVES.contains(type);
    }

    static List<NurbsCurve> of(Entity entity, List<Entity> vertices, Reading reading) {
        try {
            return switch (entity.type()) {
                case "LINE" ->
                    List.of(Conics.line(
                            entity.point(10, "start").toArray(),
                            entity.point(11, "end").toArray()));
                case "CIRCLE" -> List.of(circular(entity, Math.abs(entity.number(40, "radius")), 0, FULL_TURN));
                case "ARC" -> arc(entity, reading);
                case "ELLIPSE" -> ellipse(entity, reading);
                case "LWPOLYLINE" -> Polylines.lightweight(entity, reading);
                case "POLYLINE" -> Polylines.ofVertices(entity, vertices, reading);
                default -> List.of(Splines.read(entity, reading));
            };
        } catch (InvalidInputException invalid) {
            throw entity.error(
                    invalid.field().isEmpty() ? invalid.reason() : invalid.field() + ": " + invalid.reason());
        }
    }

    /** Warns if a count that an entity states, other than 0, is not what it holds. */
    static void checkCount(Entity entity, int code, int found, String things, Reading reading) {
        int stated = entity.wholeNumber(code, 0);
        if (stated != 0 && stated != found) {
            reading.warn(
                    entity.line(),
                    entity.shownType() + " states " + stated + " " + things + " but holds " + found
                            + "; those that it holds are used");
        }
    }

    private static List<NurbsCurve> arc(Entity entity, Reading reading) {
        double radius = entity.number(40, "radius");
        if (radius < 0) {
            throw entity.error("its radius is " + Numbers.exact(radius) + ", so the side that it lies on is unclear");
        }
        double start = Math.toRadians(entity.number(50, "start angle"));
        double sweep = sweep(entity, start, Math.toRadians(entity.number(51, "end angle")), reading);
        return sweep == 0 ? List.of() : List.of(circular(entity, radius, start, sweep));
    }

    private static NurbsCurve circular(Entity entity, double radius, double start, double sweep) {
        Placement plane = Placement.objectCoordinates(entity);
        return Conics.arc(
                plane.point(entity.point(10, "centre")).toArray(),
                plane.xAxis().times(radius).toArray(),
                plane.yAxis().times(radius).toArray(),
                start % FULL_TURN,
                sweep);
    }

    private static List<NurbsCurve> ellipse(Entity entity, Reading reading) {
        Vector major = entity.point(11, "major axis");
        double ratio = entity.number(40, "axis ratio");
        Vector across = Placement.objectCoordinates(entity).zAxis().cross(major);
        if (across.length() == 0 && major.length() > 0) {
            throw entity.error("its major axis lies along its normal");
        }
        Vector minor = major.length() == 0 ? major : across.unit().times(ratio * major.length());
        double start = entity.number(41, 0);
        double sweep = sweep(entity, start, entity.number(42, FULL_TURN), reading);
        double[] centre = entity.point(10, "centre").toArray();
        return sweep == 0
                ? List.of()
                : List.of(Conics.arc(centre, major.toArray(), minor.toArray(), start % FULL_TURN, sweep));
    }

    /** Counter-clockwise from start to end. */
    private static double sweep(Entity entity, double start, double end, Reading reading) {
        if (Math.abs(end - start) <= SAME_ANGLE) {
            reading.warn(
                    entity.line(),
                    entity.shownType() + " starts and ends at the same angle, and is not cut; a full one ends a whole"
                            + " turn after its start");
            return 0;
        }
        double beyond = end - start - FULL_TURN;
        double sweep = (end - start) % FULL_TURN;
        if (Math.abs(sweep) <= SAME_ANGLE || (beyond >= -FULL_TURN_SHORTFALL && beyond <= FULL_TURN_EXCESS)) {
            return FULL_TURN;
        }
        return sweep < 0 ? sweep + FULL_TURN : sweep;
    }
}
