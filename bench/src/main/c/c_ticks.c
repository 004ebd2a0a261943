/*
 * Times the C players on the plan on standard input, which has its segments in both versions. Prints nanoseconds: the
 * mean tick of version 1, then the live player's mean and worst at a steady rate, and while the rate changes.
 */
#define _POSIX_C_SOURCE 199309L

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "evenfeed_live.h"

enum { MOST_BYTES = 1 << 24, MOST_PERIODS = 1 << 20, MOST_SEGMENTS = 1 << 12, PASSES = 40, TURN_PERIODS = 20 };

static unsigned char input[MOST_BYTES];
static unsigned char ring[MOST_BYTES];
static evenfeed_queue filled;
static evenfeed_player opened[MOST_SEGMENTS];
static int opened_count;
static volatile double sink;

static double now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

static int read_plan(void) {
    size_t size = fread(input, 1, sizeof input, stdin);
    evenfeed_queue_init(&filled, sizeof ring);
    for (size_t at = 0, length; at < size; at += length) {
        length = evenfeed_segment_size(input + at, size - at);
        if (length > size - at || opened_count == MOST_SEGMENTS) {
            return 0;
        }
        if (evenfeed_queue_push(&filled, ring, input + at, length) != EVENFEED_PUSHED
            && evenfeed_open(&opened[opened_count++], input + at, length) != EVENFEED_OK) {
            return 0;
        }
    }
    return evenfeed_queue_demand(&filled).is_complete && opened_count > 0;
}

static double mean_of_version_1(void) {
    evenfeed_point point;
    double began = now_ns();
    for (int i = 0; i < opened_count; i++) {
        evenfeed_seek(&opened[i], opened[i].first_tick);
        while (evenfeed_next(&opened[i], &point)) {
            sink = point.axes[0] + point.axes[1] + point.axes[2] + point.axes[3] + point.feed_mm_per_s;
        }
    }
    return (now_ns() - began) / (double)evenfeed_queue_demand(&filled).from_tick;
}

/* Returns the mean time. With `least`, it also times each period, and keeps that period's shortest time there. */
static double play(int changing, double *least) {
    static evenfeed_live live;
    evenfeed_live_point at = {0};
    evenfeed_event event;
    evenfeed_queue queue = filled;
    evenfeed_state state = EVENFEED_RUNNING;
    int period = 0;
    evenfeed_live_init(&live, &queue, ring, EVENFEED_LIVE);
    double began = now_ns();
    for (; state != EVENFEED_FINISHED && period < MOST_PERIODS; period++) {
        /* The knob turns before the rate has reached it, so the rate never rests. */
        if (changing && period % TURN_PERIODS == 0) {
            evenfeed_live_set_override(&live, at.override > 0.7 ? 0.1 : 1);
        }
        double before = least ? now_ns() : 0;
        state = evenfeed_live_next(&live, &at);
        if (evenfeed_live_poll_event(&live, &event)) {
            evenfeed_live_acknowledge(&live, event.index);
        }
        sink = at.point.axes[0] + at.point.axes[1] + at.point.axes[2] + at.point.axes[3] + at.point.feed_mm_per_s;
        if (least) {
            double spent = now_ns() - before;
            least[period] = least[period] > 0 && least[period] < spent ? least[period] : spent;
        }
    }
    return (now_ns() - began) / period;
}

static double greatest(const double *values) {
    double most = 0;
    for (int i = 0; i < MOST_PERIODS; i++) {
        most = values[i] > most ? values[i] : most;
    }
    return most;
}

int main(void) {
    static double least[2][MOST_PERIODS];
    double means[3] = {INFINITY, INFINITY, INFINITY};
    if (!read_plan()) {
        fputs("the plan is too long, or not whole\n", stderr);
        return EXIT_FAILURE;
    }
    for (int pass = 0; pass < PASSES; pass++) {
        for (int loop = 0; loop < 3; loop++) {
            double mean = loop == 2 ? mean_of_version_1() : play(loop, NULL);
            means[loop] = mean < means[loop] ? mean : means[loop];
        }
        play(0, least[0]);
        play(1, least[1]);
    }
    printf("%f %f %f %f %f\n", means[2], means[0], greatest(least[0]), means[1], greatest(least[1]));
    return EXIT_SUCCESS;
}
