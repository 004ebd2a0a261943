package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Internal;

/** The methods that are compared, in the order of the results. */
@Internal
public enum Method {
    UNIFORM,
    TAYLOR1,
    TAYLOR2,
    PREDICTOR_CORRECTOR,
    HERMITE3,
    POLYNOMIAL7,
    OFB,
    ADAPTIVE
}
