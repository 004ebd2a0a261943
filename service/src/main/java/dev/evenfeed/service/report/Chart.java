package dev.evenfeed.service.report;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** One chart. {@code id} names its element on the page. */
record Chart(
        String id,
        String title,
        String caption,
        Across across,
        String quantity,
        String unit,
        Scale scale,
        List<Series> series) {
    enum Scale {
        /** Limits hold for both signs. */
        SIGNED,
        POSITIVE,
        LOGARITHMIC
    }

    enum Style {
        /** A line of the means, in a band of the extremes. */
        LINE,
        /** The same, hidden until it is asked for. */
        ASIDE,
        /** Dashed. */
        LIMIT,
        /** A line that bridges empty slices. */
        PEAKS,
        DOTS
    }

    /**
     * What runs across a chart. Charts with the same name there zoom together.
     *
     * @param slices present if they give the places of its values, or their sources
     * @param factor from the slices' unit to the chart's
     */
    record Across(String name, String unit, double from, double to, Optional<Slices> slices, double factor) {}

    /**
     * NaN leaves a gap.
     *
     * @param places empty if there is a value for each slice
     * @param least empty without a band, as {@code most} is
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Series(
            String name,
            Style style,
            double[] places,
            double[] values,
            double[] least,
            double[] most,
            OptionalDouble limit) {
        private static final double[] NONE = {};

        static Series of(String name, Style style, Envelope envelope) {
            return style == Style.PEAKS || style == Style.LIMIT
                    ? of(name, style, NONE, envelope.most)
                    : new Series(
                            name, style, NONE, envelope.means(), envelope.least, envelope.most, OptionalDouble.empty());
        }

        static Series of(String name, Style style, double[] places, double[] values) {
            return new Series(name, style, places, values, NONE, NONE, OptionalDouble.empty());
        }

        Series under(OptionalDouble newLimit) {
            return new Series(name, style, places, values, least, most, newLimit);
        }
    }
}
