/*
 * Plays Evenfeed segments of version 2, with override, hold and events, and brakes before they run out. C99, no
 * allocation, no library call; as evenfeed_player.h it needs IEEE 754 doubles and no -ffast-math. The operations are
 * those of LiveMotion in Java. docs/controllers.md has an example.
 *
 * One thread or process feeds a queue, by evenfeed_queue.h. One thread calls all that is in this file.
 */
#ifndef EVENFEED_LIVE_H
#define EVENFEED_LIVE_H

#include "evenfeed_clock.h"
#include "evenfeed_spline.h"

typedef enum {
    EVENFEED_BUFFERING, /* too little has arrived to start; the caller's point is unchanged */
    EVENFEED_RUNNING,   /* the motion goes on, or slows down for a hold */
    EVENFEED_HELD,      /* the tool stands, since a hold or an override of 0 is commanded */
    EVENFEED_WAITING,   /* it stands until its tick's events have been taken, and those that wait acknowledged */
    EVENFEED_BRAKING,   /* it slows down, since the segments in hand would soon not be enough to stop in */
    EVENFEED_STARVED,   /* it stands for lack of segments, and goes on when they arrive */
    EVENFEED_FAILED,  /* a point is not finite, or the ring was overwritten; the point is unchanged: stop the drives */
    EVENFEED_FINISHED /* the tool had reached the plan's end before this period */
} evenfeed_state;

typedef enum {
    EVENFEED_LIVE, /* a plan that allows no override is still played as below */
    EVENFEED_EXACT /* the plan's own ticks, with waits but with no override, hold or braking */
} evenfeed_mode;

typedef struct {
    evenfeed_point point; /* its tick, time and block are those of the last of the plan's ticks that was reached */
    uint32_t source_line; /* counted from 1; 0 if the source has no lines */
    double override;      /* the one in effect, which follows the commanded one as fast as the limits allow */
} evenfeed_live_point;

/* Follows the spline through the ring, at the first event that has not been delivered. */
typedef struct {
    evenfeed_input_ in;
    evenfeed_header header;
    uint32_t segment_at;
    uint64_t index;
    uint64_t due_before_tick;
    int has_unacknowledged;
} evenfeed_events_;

/* About 4.4 KiB, all private. */
typedef struct {
    evenfeed_outlet_ outlet_;
    evenfeed_header newest_;
    evenfeed_spline_ spline_;
    evenfeed_clock_ clock_;
    evenfeed_events_ events_;
    evenfeed_mode mode_;
    double override_;
    double phase_;
    int held_;
    int started_;
    int failed_;
} evenfeed_live;

/* Readies a player for a queue that has been initialised, and not yet played from. */
static inline void evenfeed_live_init(evenfeed_live *live, evenfeed_queue *queue, const unsigned char *ring,
                                      evenfeed_mode mode) {
    /* Volatile, or the compiler would call memset. */
    for (size_t i = 0; i < sizeof *live; i++) {
        ((volatile unsigned char *)live)[i] = 0;
    }
    live->outlet_.queue = queue;
    live->outlet_.ring = ring;
    live->outlet_.mask = queue->capacity_ - 1;
    live->mode_ = mode;
    live->override_ = 1;
}

/* The newest segment's header, which has the plan's period, axes and highest override; NULL before the first. */
static inline const evenfeed_header *evenfeed_live_plan(evenfeed_live *live) {
    evenfeed_look_for_more_(&live->outlet_, &live->newest_);
    return live->newest_.size > 0 ? &live->newest_ : NULL;
}

static inline int evenfeed_has_clock_(const evenfeed_live *live) {
    return live->mode_ == EVENFEED_LIVE && live->newest_.braking_ticks > 0;
}

/* Returns 0, and changes nothing, unless the plan has begun to arrive and allows this factor. 1 is always allowed. */
static inline int evenfeed_live_set_override(evenfeed_live *live, double factor) {
    const evenfeed_header *plan = evenfeed_live_plan(live);
    int allowed = factor == 1 || (plan && evenfeed_has_clock_(live) && factor >= 0 && factor <= plan->max_override);
    live->override_ = allowed ? factor : live->override_;
    return allowed;
}

/* Returns 0, and changes nothing, if a hold is asked for before the plan has begun to arrive, or it allows none. */
static inline int evenfeed_live_set_hold(evenfeed_live *live, int hold) {
    int allowed = !hold || (evenfeed_live_plan(live) && evenfeed_has_clock_(live));
    live->held_ = allowed && hold;
    return allowed;
}

/* The ticks that have arrived and are still to be played. */
static inline uint64_t evenfeed_live_buffered_ticks(const evenfeed_live *live) {
    return live->newest_.end_tick - live->spline_.next_tick;
}

/* Passes the segments whose ticks are due and whose events have been delivered, and gives their room back. */
static inline void evenfeed_pass_segments_(evenfeed_live *live) {
    evenfeed_events_ *events = &live->events_;
    while (events->index == events->header.end_event && events->header.end_tick < events->due_before_tick
           && !events->in.faulty) {
        events->segment_at += events->header.size;
        events->in = evenfeed_segment_at_(&live->outlet_, events->segment_at, &events->header);
        evenfeed_release_(&live->outlet_, events->segment_at);
    }
}

static inline int evenfeed_event_is_due_(const evenfeed_events_ *events) {
    evenfeed_input_ in = events->in;
    return events->index < events->header.end_event
           && events->header.first_tick + evenfeed_read_varint_(&in) < events->due_before_tick;
}

/*
 * Gives the next event that is due, once, and returns 1. Returns 0 if there is none, or the one before still waits.
 * Call it every period: a segment keeps its room in the ring until its events have been taken.
 */
static inline int evenfeed_live_poll_event(evenfeed_live *live, evenfeed_event *event) {
    evenfeed_events_ *events = &live->events_;
    if (events->has_unacknowledged || !evenfeed_event_is_due_(events)) {
        return 0;
    }
    evenfeed_read_event_(&events->in, events->header.first_tick, event);
    if (events->in.faulty) {
        return 0;
    }
    event->index = events->index++;
    events->has_unacknowledged = event->waits;
    evenfeed_pass_segments_(live);
    return 1;
}

/* Returns whether the event of this index is the one that waits. So a late or repeated call cannot release another. */
static inline int evenfeed_live_acknowledge(evenfeed_live *live, uint64_t index) {
    int waits = live->events_.has_unacknowledged && index + 1 == live->events_.index;
    live->events_.has_unacknowledged &= !waits;
    return waits;
}

static inline int evenfeed_waits_at_(const evenfeed_live *live, const evenfeed_slot_ *slot) {
    return slot->waits && (live->events_.has_unacknowledged || evenfeed_event_is_due_(&live->events_));
}

static inline evenfeed_state evenfeed_advance_(evenfeed_live *live, double target, int braking) {
    evenfeed_spline_ *spline = &live->spline_;
    evenfeed_clock_ *clock = &live->clock_;
    const evenfeed_slot_ *passed = evenfeed_slot_at_(spline, EVENFEED_PASSED_);
    int at_stop = passed->copy == EVENFEED_MIDDLE_COPY_ && live->phase_ == 0;
    if (at_stop && (passed->last || evenfeed_waits_at_(live, passed))) {
        evenfeed_clock_jump_(clock, 0);
        return evenfeed_waits_at_(live, passed) ? EVENFEED_WAITING : EVENFEED_FINISHED;
    }
    int dwells = evenfeed_stands_still_(spline);
    if (at_stop || dwells) {
        evenfeed_clock_jump_(clock, target);
    }
    if (target == 0 && clock->rate == 0 && clock->slope == 0) {
        return braking ? EVENFEED_STARVED : EVENFEED_HELD;
    }
    /* A dwell takes its programmed time at any override. */
    live->phase_ =
        dwells ? 1 : live->phase_ + live->newest_.max_override * evenfeed_clock_advance_(clock, target, passed->bounds);
    while (live->phase_ >= 1) {
        if (!evenfeed_shift_(spline, &live->outlet_)) {
            /* Only bounds or braking ticks that are not the plan's own can lead here. */
            live->phase_ = 1;
            evenfeed_clock_jump_(clock, 0);
            return EVENFEED_STARVED;
        }
        live->phase_ =
            evenfeed_slot_at_(spline, EVENFEED_PASSED_)->copy == EVENFEED_MIDDLE_COPY_ ? 0 : live->phase_ - 1;
    }
    return braking ? EVENFEED_BRAKING : EVENFEED_RUNNING;
}

static inline evenfeed_state evenfeed_next_on_clock_(evenfeed_live *live, evenfeed_live_point *out) {
    const evenfeed_header *plan = &live->newest_;
    int lacks_data = !plan->is_last && evenfeed_live_buffered_ticks(live) < plan->braking_ticks;
    double commanded = live->held_ ? 0 : live->override_ / plan->max_override;
    evenfeed_state state = EVENFEED_RUNNING;
    if (live->started_) {
        state = evenfeed_advance_(live, lacks_data ? 0 : commanded, commanded > 0 && lacks_data);
    } else if (lacks_data) {
        return EVENFEED_BUFFERING;
    } else {
        for (int slot = 0; slot < EVENFEED_SLOTS_; slot++) {
            evenfeed_shift_(&live->spline_, &live->outlet_);
        }
        live->clock_.settling_ticks = plan->settling_ticks;
        live->started_ = 1;
    }
    const evenfeed_slot_ *passed = evenfeed_slot_at_(&live->spline_, EVENFEED_PASSED_);
    out->override = live->clock_.rate * plan->max_override;
    out->source_line = passed->source_line;
    evenfeed_spline_point_(&live->spline_, live->phase_, out->override / plan->period_s, &out->point);
    live->events_.due_before_tick = passed->point.tick + (passed->copy == EVENFEED_FIRST_COPY_ ? 0u : 1u);
    return state;
}

static inline evenfeed_state evenfeed_next_exact_(evenfeed_live *live, evenfeed_live_point *out) {
    const evenfeed_slot_ *before = evenfeed_slot_at_(&live->spline_, EVENFEED_NEWEST_);
    evenfeed_state state = evenfeed_waits_at_(live, before)                       ? EVENFEED_WAITING
                           : before->last                                         ? EVENFEED_FINISHED
                           : evenfeed_shift_tick_(&live->spline_, &live->outlet_) ? EVENFEED_RUNNING
                                                                                  : EVENFEED_STARVED;
    if (!live->started_ && state == EVENFEED_STARVED) {
        return EVENFEED_BUFFERING;
    }
    live->started_ = 1;
    const evenfeed_slot_ *slot = evenfeed_slot_at_(&live->spline_, EVENFEED_NEWEST_);
    out->point = slot->point;
    out->point.feed_mm_per_s = state == EVENFEED_RUNNING ? slot->point.feed_mm_per_s : 0;
    out->override = state == EVENFEED_RUNNING ? 1 : 0;
    out->source_line = slot->source_line;
    live->events_.due_before_tick = slot->point.tick + 1;
    return state;
}

/*
 * Moves on by one period. It reads at most four of the plan's ticks, each with at most eight records, and the headers
 * of the segments that it enters.
 */
static inline evenfeed_state evenfeed_live_next(evenfeed_live *live, evenfeed_live_point *out) {
    evenfeed_live_point next;
    if (live->failed_) {
        return EVENFEED_FAILED;
    }
    evenfeed_look_for_more_(&live->outlet_, &live->newest_);
    evenfeed_state state =
        evenfeed_has_clock_(live) ? evenfeed_next_on_clock_(live, &next) : evenfeed_next_exact_(live, &next);
    if (state == EVENFEED_BUFFERING) {
        return state;
    }
    evenfeed_pass_segments_(live);
    live->failed_ = live->spline_.reader.in.faulty || live->events_.in.faulty;
    for (int axis = 0; axis < 6; axis++) {
        live->failed_ |= !evenfeed_finite_(next.point.axes[axis]);
    }
    if (live->failed_) {
        return EVENFEED_FAILED;
    }
    *out = next;
    return state;
}

#endif
