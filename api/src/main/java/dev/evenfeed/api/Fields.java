package dev.evenfeed.api;

import dev.evenfeed.core.InvalidInputException;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** What the mappers share: field paths for errors, and repeated doubles without boxing. */
final class Fields {
    private Fields() {}

    /** The result of {@code read}; if that refuses its input, the field it names is placed under {@code parent}. */
    static <T> T within(String parent, Supplier<T> read) {
        try {
            return read.get();
        } catch (InvalidInputException e) {
            throw e.within(parent);
        }
    }

    static double[] toArray(int count, IntToDoubleFunction element) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = element.applyAsDouble(i);
        }
        return values;
    }

    static void addAll(double[] values, DoubleConsumer add) {
        for (double value : values) {
            add.accept(value);
        }
    }
}
