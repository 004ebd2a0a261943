package dev.evenfeed.bench;

import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * One line of the output.
 *
 * @param perCurve whether it is measured on each curve file, or once on input of its own
 * @param inQuickRun whether {@code --quick} has time for it; {@code --only} runs it regardless
 */
record Ratio(
        String name, Target target, boolean perCurve, boolean inQuickRun, BiFunction<Harness, Path, Result> method) {

    static Ratio perCurve(String name, Target target, BiFunction<Harness, Path, Result> method) {
        return new Ratio(name, target, true, true, method);
    }

    static Ratio once(String name, Target target, Function<Harness, Result> method) {
        return new Ratio(name, target, false, true, (harness, curve) -> method.apply(harness));
    }

    Ratio tooSlowForQuickRun() {
        return new Ratio(name, target, perCurve, false, method);
    }
}
