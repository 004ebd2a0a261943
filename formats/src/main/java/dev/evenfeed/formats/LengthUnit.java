package dev.evenfeed.formats;

/** A unit that a file's lengths may be in. */
public enum LengthUnit {
    MM(1),
    INCH(25.4),
    CM(10),
    M(1000),
    UM(0.001),
    FOOT(304.8);

    private final double mm;

    LengthUnit(double mm) {
        this.mm = mm;
    }

    /** The length of one such unit. */
    public double mm() {
        return mm;
    }
}
