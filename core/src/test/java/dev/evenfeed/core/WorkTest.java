package dev.evenfeed.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkTest {
    @Test
    void runsEachStepOnceWhetherHelpersComeAreRefusedOrNeverStart() {
        Work[] works = {
            Work.on(ForkJoinPool.commonPool(), 4),
            Work.on(task -> {}, 4),
            Work.on(
                    task -> {
                        throw new RejectedExecutionException();
                    },
                    4)
        };
        for (Work work : works) {
            AtomicIntegerArray runs = new AtomicIntegerArray(5000);
            work.forEach(runs.length(), runs::incrementAndGet);
            assertThat(IntStream.range(0, runs.length()).map(runs::get)).containsOnly(1);

            Errand<Integer> errand = work.start(() -> runs.incrementAndGet(0));
            assertThat(errand.result()).isEqualTo(errand.result()).isEqualTo(2);
            assertThatThrownBy(work.start(() -> runs.get(-1))::result).isInstanceOf(IndexOutOfBoundsException.class);
        }
    }

    @Test
    void throwsTheFailureOfTheLowestStep() {
        assertThatThrownBy(() -> Work.on(ForkJoinPool.commonPool(), 4).forEach(5000, step -> {
                    if (step >= 1234) {
                        throw new IllegalStateException("step " + step);
                    }
                }))
                .hasMessage("step 1234");
    }
}
