package dev.evenfeed.formats.nc;

/** The plane of arcs: turning from its first axis to its second is counter-clockwise. */
enum Plane {
    XY(0, 1),
    ZX(2, 0),
    YZ(1, 2);

    final int first;
    final int second;
    final int normal;

    Plane(int first, int second) {
        this.first = first;
        this.second = second;
        this.normal = 3 - first - second;
    }
}
