package dev.evenfeed.formats.dxf;

/** A point or a direction. */
record Vector(double x, double y, double z) {
    static final int AXES = 3;
    static final Vector ZERO = new Vector(0, 0, 0);
    static final Vector X = new Vector(1, 0, 0);
    static final Vector Y = new Vector(0, 1, 0);
    static final Vector Z = new Vector(0, 0, 1);

    static Vector at(double[] coordinates, int point) {
        return new Vector(coordinates[AXES * point], coordinates[AXES * point + 1], coordinates[AXES * point + 2]);
    }

    void storeAt(double[] coordinates, int point) {
        coordinates[AXES * point] = x;
        coordinates[AXES * point + 1] = y;
        coordinates[AXES * point + 2] = z;
    }

    double[] toArray() {
        return new double[] {x, y, z};
    }

    Vector plus(Vector other) {
        return new Vector(x + other.x, y + other.y, z + other.z);
    }

    Vector minus(Vector other) {
        return new Vector(x - other.x, y - other.y, z - other.z);
    }

    Vector times(double factor) {
        return new Vector(x * factor, y * factor, z * factor);
    }

    Vector cross(Vector other) {
        return new Vector(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }

    double length() {
        return Math.sqrt(x * x + y * y + z * z);
    }

    double distanceTo(Vector other) {
        return minus(other).length();
    }

    Vector unit() {
        double length = length();
        return new Vector(x / length, y / length, z / length);
    }
}
