package dev.evenfeed.core.fit;

/** How a map's knots and coefficients are chosen. Every method meets the same proven tolerance. */
public enum FitMethod {
    /** Minimises the feed error itself and spaces the knots by it. Gives the smallest maps. */
    ADAPTIVE,

    /** Off-line B-spline fitting as published (DOI 10.1177/0954405416673680). */
    OFB
}
