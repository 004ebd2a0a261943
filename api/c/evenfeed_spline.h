/*
 * The four ticks around a player's clock, as control points of a uniform cubic B-spline. The clock is between the
 * second and the third. A tick on which the tool must stand is taken three times, so that the spline rests on it. The
 * operations are those of ControlPoints in Java. All of it is private; start at evenfeed_live.h.
 */
#ifndef EVENFEED_SPLINE_H
#define EVENFEED_SPLINE_H

#include "evenfeed_queue.h"

enum { EVENFEED_SLOTS_ = 4, EVENFEED_PASSED_ = 1, EVENFEED_NEWEST_ = 3 };

/* Which of a tick's three copies a slot is. The tool stands on the tick when the clock is at the middle one. */
enum { EVENFEED_ONLY_COPY_, EVENFEED_FIRST_COPY_, EVENFEED_MIDDLE_COPY_ };

typedef struct {
    evenfeed_point point;
    double bounds[EVENFEED_BOUND_COUNT_];
    uint32_t source_line;
    int copy;
    int waits;
    int last;
} evenfeed_slot_;

typedef struct {
    evenfeed_slot_ slots[EVENFEED_SLOTS_];
    unsigned oldest;
    uint64_t next_tick;
    uint32_t next_segment_at;
    evenfeed_header header;
    evenfeed_reader_ reader;
} evenfeed_spline_;

static inline const evenfeed_slot_ *evenfeed_slot_at_(const evenfeed_spline_ *spline, unsigned place) {
    return &spline->slots[(spline->oldest + place) % EVENFEED_SLOTS_];
}

/* Makes the oldest slot the newest. */
static inline evenfeed_slot_ *evenfeed_rotate_(evenfeed_spline_ *spline) {
    return &spline->slots[spline->oldest++ % EVENFEED_SLOTS_];
}

/* Drops the oldest control point and takes in the next tick. Returns 0 if that has not arrived. */
static inline int evenfeed_shift_tick_(evenfeed_spline_ *spline, const evenfeed_outlet_ *outlet) {
    evenfeed_reader_ *reader = &spline->reader;
    uint64_t tick = spline->next_tick;
    while (tick >= spline->header.end_tick) {
        if (spline->next_segment_at == outlet->written || reader->in.faulty) {
            return 0;
        }
        evenfeed_input_ in = evenfeed_segment_at_(outlet, spline->next_segment_at, &spline->header);
        evenfeed_require_(&in, spline->header.first_tick == tick);
        evenfeed_enter_(reader, &in, &spline->header);
        spline->next_segment_at += spline->header.size;
    }
    evenfeed_read_tick_(reader, tick);
    if (reader->in.faulty) {
        return 0;
    }
    spline->next_tick++;
    evenfeed_slot_ *slot = evenfeed_rotate_(spline);
    slot->point.tick = tick;
    evenfeed_point_of_(reader->current, spline->header.period_s, spline->header.has_rotary_axes, &slot->point);
    for (int i = 0; i < EVENFEED_BOUND_COUNT_; i++) {
        slot->bounds[i] = reader->bounds[i];
    }
    slot->source_line = reader->source_line;
    slot->waits = reader->rests;
    slot->last = spline->header.is_last && tick + 1 == spline->header.end_tick;
    slot->copy = tick == 0 || slot->waits || slot->last ? EVENFEED_FIRST_COPY_ : EVENFEED_ONLY_COPY_;
    return 1;
}

/* The same, but takes the newest tick again where the tool must stand on it. */
static inline int evenfeed_shift_(evenfeed_spline_ *spline, const evenfeed_outlet_ *outlet) {
    const evenfeed_slot_ *before = evenfeed_slot_at_(spline, EVENFEED_NEWEST_);
    if (before->copy != EVENFEED_FIRST_COPY_ && before->copy != EVENFEED_MIDDLE_COPY_ && !before->last) {
        return evenfeed_shift_tick_(spline, outlet);
    }
    evenfeed_slot_ *slot = evenfeed_rotate_(spline);
    *slot = *before;
    slot->copy++;
    return 1;
}

/* Whether the spline stays in one place until the next control point. */
static inline int evenfeed_stands_still_(const evenfeed_spline_ *spline) {
    const evenfeed_point *first = &spline->slots[0].point;
    for (int slot = 1; slot < EVENFEED_SLOTS_; slot++) {
        const evenfeed_point *other = &spline->slots[slot].point;
        int same = other->distance_mm == first->distance_mm;
        for (int axis = 0; axis < 6; axis++) {
            same = same && other->axes[axis] == first->axes[axis];
        }
        if (!same) {
            return 0;
        }
    }
    return 1;
}

/* As offsets from one point, so that equal points give that very point. */
static inline double evenfeed_blend_(const double *weights, double p0, double p1, double p2, double p3) {
    return p1 + (weights[0] * (p0 - p1) + weights[1] * (p2 - p1) + weights[2] * (p3 - p1));
}

/* The spline's point at a phase from 0 to 1. `ticks_per_s` is the clock's speed. */
static inline void evenfeed_spline_point_(const evenfeed_spline_ *spline, double phase, double ticks_per_s,
                                          evenfeed_point *out) {
    const evenfeed_point *p0 = &evenfeed_slot_at_(spline, 0)->point;
    const evenfeed_point *p1 = &evenfeed_slot_at_(spline, 1)->point;
    const evenfeed_point *p2 = &evenfeed_slot_at_(spline, 2)->point;
    const evenfeed_point *p3 = &evenfeed_slot_at_(spline, 3)->point;
    double rest = 1 - phase;
    const double weights[] = {rest * rest * rest / 6, (1 + 3 * phase * (1 + phase * rest)) / 6,
                              phase * phase * phase / 6};
    for (int axis = 0; axis < 6; axis++) {
        out->axes[axis] = evenfeed_blend_(weights, p0->axes[axis], p1->axes[axis], p2->axes[axis], p3->axes[axis]);
    }
    out->distance_mm = evenfeed_blend_(weights, p0->distance_mm, p1->distance_mm, p2->distance_mm, p3->distance_mm);
    double step = rest * rest / 2 * (p1->distance_mm - p0->distance_mm)
                  + (0.5 + phase * rest) * (p2->distance_mm - p1->distance_mm)
                  + phase * phase / 2 * (p3->distance_mm - p2->distance_mm);
    out->feed_mm_per_s = step * ticks_per_s;
    out->parameter = p1->block == p2->block ? p1->parameter + phase * (p2->parameter - p1->parameter) : p1->parameter;
    out->tick = p1->tick;
    out->time_s = p1->time_s;
    out->block = p1->block;
}

#endif
