package dev.evenfeed.formats;

/** The kinds of toolpath file. */
public enum Format {
    /** Recognised from the content. */
    AUTO,
    /** A curve or toolpath of Evenfeed or of geomdl. */
    JSON,
    /** An NC program in G-code. */
    NC,
    /** A drawing. */
    DXF
}
