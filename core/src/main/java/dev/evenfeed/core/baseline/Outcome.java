package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Internal;

/** How one method fared in a comparison. */
@Internal
public sealed interface Outcome {
    Method method();

    /**
     * A method that played the whole toolpath.
     *
     * @param fitTimeS the time to make its table on one thread, or zero if it has none
     * @param parameterTimeS the time per tick to find the parameter
     * @param pointTimeS the time per tick to find the parameter and the point
     */
    record Measured(
            Method method,
            Accuracy accuracy,
            long storedNumberCount,
            double fitTimeS,
            double parameterTimeS,
            double pointTimeS)
            implements Outcome {}

    /** A method whose table could not be made. */
    record Failed(Method method, String reason) implements Outcome {}
}
