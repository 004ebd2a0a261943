package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.curve.NurbsCurve;

/** An affine map: where the three unit vectors and the origin go. */
record Placement(Vector xAxis, Vector yAxis, Vector zAxis, Vector origin) {
    private static final double NEAR_Z_AXIS = 1.0 / 64;

    static Placement scaling(double x, double y, double z) {
        return new Placement(Vector.X.times(x), Vector.Y.times(y), Vector.Z.times(z), Vector.ZERO);
    }

    static Placement rotation(double degrees) {
        double cosine = StrictMath.cos(Math.toRadians(degrees % 360));
        double sine = StrictMath.sin(Math.toRadians(degrees % 360));
        if (degrees % 90 == 0) {
            cosine = Math.rint(cosine);
            sine = Math.rint(sine);
        }
        return new Placement(new Vector(cosine, sine, 0), new Vector(-sine, cosine, 0), Vector.Z, Vector.ZERO);
    }

    /** From an entity's object coordinates to those around it, by the arbitrary axis algorithm. */
    static Placement objectCoordinates(Entity entity) {
        Vector extrusion = entity.point(210, Vector.Z);
        // Some programs write a zero vector for the default.
        Vector z = extrusion.length() == 0 ? Vector.Z : extrusion.unit();
        boolean nearZ = Math.abs(z.x()) < NEAR_Z_AXIS && Math.abs(z.y()) < NEAR_Z_AXIS;
        Vector x = (nearZ ? Vector.Y : Vector.Z).cross(z).unit();
        return new Placement(x, z.cross(x), z, Vector.ZERO);
    }

    /** The map that applies {@code inner} first, then this one. */
    Placement after(Placement inner) {
        return new Placement(
                direction(inner.xAxis), direction(inner.yAxis), direction(inner.zAxis), point(inner.origin));
    }

    /** The map that shifts first, then applies this one. */
    Placement afterShift(Vector shift) {
        return new Placement(xAxis, yAxis, zAxis, point(shift));
    }

    Vector point(Vector point) {
        return origin.plus(direction(point));
    }

    /** Exact under any scale, since an affine map of a NURBS curve is that of its control points. */
    NurbsCurve curve(NurbsCurve curve) {
        double[] coordinates = curve.coordinates();
        for (int i = 0; i < curve.controlPointCount(); i++) {
            point(Vector.at(coordinates, i)).storeAt(coordinates, i);
        }
        return Curves.withCoordinates(curve, coordinates);
    }

    private Vector direction(Vector vector) {
        return xAxis.times(vector.x()).plus(yAxis.times(vector.y())).plus(zAxis.times(vector.z()));
    }
}
