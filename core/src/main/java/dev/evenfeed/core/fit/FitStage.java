package dev.evenfeed.core.fit;

/** The stages of a fit, in order. */
public enum FitStage {
    /** Sampling arc length. */
    SAMPLE,

    /** Splitting, fitting the pieces and joining them. */
    FIT,

    /** Proving the bound on the fluctuation. */
    PROVE
}
