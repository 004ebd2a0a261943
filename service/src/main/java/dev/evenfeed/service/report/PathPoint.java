package dev.evenfeed.service.report;

/**
 * A point of a drawn path, with two sums up to it. Their quotient over a stroke is its colour.
 *
 * @param cutS the time of the cuts
 * @param measure the integral over that time of what the colour shows
 */
record PathPoint(double x, double y, double z, double cutS, double measure, int block, int line) {
    /** From the stroke between two other points. */
    double distanceMm(PathPoint from, PathPoint to) {
        double dx = to.x - from.x;
        double dy = to.y - from.y;
        double dz = to.z - from.z;
        double along = ((x - from.x) * dx + (y - from.y) * dy + (z - from.z) * dz) / (dx * dx + dy * dy + dz * dz);
        double share = along > 0 ? Math.min(1, along) : 0;
        double ex = x - from.x - share * dx;
        double ey = y - from.y - share * dy;
        double ez = z - from.z - share * dz;
        return Math.sqrt(ex * ex + ey * ey + ez * ez);
    }
}
