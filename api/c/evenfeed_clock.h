/*
 * The rate r of a player's clock, as a share of the highest override. Time is in ticks, and r'' is constant within
 * each. The method is under "Override and hold" in docs/segments.md, and the operations are those of RateClock in Java.
 * All of it is private; start at evenfeed_live.h.
 */
#ifndef EVENFEED_CLOCK_H
#define EVENFEED_CLOCK_H

/* In the order of a segment's record. */
enum {
    EVENFEED_ACCELERATION_ROOM_,
    EVENFEED_DECELERATION_ROOM_,
    EVENFEED_JERK_ROOM_,
    EVENFEED_SPEED_OVER_ACCELERATION_,
    EVENFEED_ACCELERATION_OVER_JERK_,
    EVENFEED_SPEED_OVER_JERK_
};

enum { EVENFEED_BISECTIONS_ = 10 };

/* A rate this near its target has missed it by rounding alone. */
#define EVENFEED_RATE_ROUNDING_ 1e-13

typedef struct {
    double settling_ticks;
    double rate;
    double slope;
    double settling; /* the size of r'' with which the slope has been shown to reach zero safely */
} evenfeed_clock_;

/* The way to the target: its sign, how far it is, and the slope in that direction. */
typedef struct {
    double sign;
    double gap;
    double toward;
} evenfeed_approach_;

/* As in Java, these pass on what is not a number. Bounds of zero can give that. */
static inline double evenfeed_min_(double a, double b) {
    return a < b || a != a ? a : b;
}

static inline double evenfeed_max_(double a, double b) {
    return a > b || a != a ? a : b;
}

static inline double evenfeed_abs_(double a) {
    return a < 0 ? -a : a;
}

/* Only while the tool is at rest, where the rate moves nothing. */
static inline void evenfeed_clock_jump_(evenfeed_clock_ *clock, double target) {
    clock->rate = target;
    clock->slope = 0;
    clock->settling = 0;
}

/* An axis accelerates by a r^2 + v r'. The terms add up only where the plan and the rate change speed the same way. */
static inline double evenfeed_acceleration_room_(double sign, double rate, double slope, const double *bounds) {
    double room = bounds[sign > 0 ? EVENFEED_ACCELERATION_ROOM_ : EVENFEED_DECELERATION_ROOM_];
    return 1 - (1 - room) * rate * rate - bounds[EVENFEED_SPEED_OVER_ACCELERATION_] * slope;
}

/* Its jerk is j r^3 + 3 a r r' + v r''. This is the room for the last term. */
static inline double evenfeed_jerk_room_(double rate, double slope, const double *bounds) {
    return 1 - (1 - bounds[EVENFEED_JERK_ROOM_]) * rate * rate * rate
           - 3 * bounds[EVENFEED_ACCELERATION_OVER_JERK_] * rate * slope;
}

static inline int evenfeed_keeps_(double sign, double rate, double slope, double bend, const double *bounds) {
    return evenfeed_acceleration_room_(sign, rate, slope, bounds) >= 0
           && evenfeed_jerk_room_(rate, slope, bounds) >= bounds[EVENFEED_SPEED_OVER_JERK_] * bend;
}

static inline double evenfeed_gentlest_settling_(const evenfeed_clock_ *clock, double toward, double gap) {
    return evenfeed_max_(toward * toward / (2 * gap), toward / clock->settling_ticks);
}

/* Near the largest r'' toward the target that can be admitted, so that a few bisections find that. */
static inline double evenfeed_strongest_push_(const evenfeed_clock_ *clock, const evenfeed_approach_ *way,
                                              const double *bounds) {
    double rate = clock->rate;
    /* A rate that rises takes more of the room while it settles. */
    double rising = way->sign > 0 ? clock->settling_ticks : 0;
    double by_acceleration =
        evenfeed_acceleration_room_(way->sign, rate, 0, bounds)
        / (bounds[EVENFEED_SPEED_OVER_ACCELERATION_] + rising * rate * (1 - bounds[EVENFEED_ACCELERATION_ROOM_]));
    double by_jerk = evenfeed_jerk_room_(rate, 0, bounds)
                     / (3 * bounds[EVENFEED_ACCELERATION_OVER_JERK_] * rate
                        + bounds[EVENFEED_SPEED_OVER_JERK_] / clock->settling_ticks
                        + 1.5 * rising * rate * rate * (1 - bounds[EVENFEED_JERK_ROOM_]));
    double steepest = evenfeed_min_(by_acceleration, by_jerk);
    return evenfeed_min_(evenfeed_min_(steepest - way->toward, 2 * (way->gap - way->toward)),
                         evenfeed_jerk_room_(rate, way->toward, bounds) / bounds[EVENFEED_SPEED_OVER_JERK_]);
}

/* Whether a tick with this r'' keeps the limits, and the slope can be settled after it short of the target. */
static inline int evenfeed_admits_(const evenfeed_clock_ *clock, double push, const evenfeed_approach_ *way,
                                   const double *bounds) {
    double moved = way->toward + push / 2;
    if (moved >= way->gap) {
        return 0;
    }
    double after = way->toward + push;
    double reached = clock->rate + way->sign * moved;
    double bend = evenfeed_gentlest_settling_(clock, after, way->gap - moved);
    double highest = way->sign > 0 && after > 0 ? reached + after * after / (2 * bend) : reached;
    return evenfeed_keeps_(way->sign, evenfeed_max_(clock->rate, reached), evenfeed_max_(way->toward, after),
                           evenfeed_abs_(push), bounds)
           && evenfeed_keeps_(way->sign, highest, after, bend, bounds);
}

static inline double evenfeed_settle_(evenfeed_clock_ *clock, double target, int urgent, const double *bounds) {
    double rate = clock->rate;
    double slope = clock->slope;
    double size = evenfeed_abs_(slope);
    double mean = rate;
    if (size > 0) {
        double highest = slope > 0 ? rate + size * size / (2 * clock->settling) : rate;
        if (urgent && evenfeed_acceleration_room_(slope, highest, size, bounds) >= 0) {
            clock->settling = evenfeed_max_(clock->settling, evenfeed_jerk_room_(highest, size, bounds)
                                                                 / bounds[EVENFEED_SPEED_OVER_JERK_]);
        }
        double time = evenfeed_min_(1, size / clock->settling);
        double bend = slope > 0 ? -clock->settling : clock->settling;
        double end = rate + time * (slope + time * bend / 2);
        mean = time * (rate + time * (slope / 2 + time * bend / 6)) + (1 - time) * end;
        clock->rate = evenfeed_max_(0, evenfeed_min_(1, end));
        clock->slope = size <= clock->settling ? 0 : slope + bend;
    }
    if (clock->slope == 0 && evenfeed_abs_(target - clock->rate) < EVENFEED_RATE_ROUNDING_) {
        clock->rate = target;
    }
    return evenfeed_max_(0, mean);
}

/* Moves a tick toward a target from 0 to 1, and returns the mean rate over that tick. */
static inline double evenfeed_clock_advance_(evenfeed_clock_ *clock, double target, const double *bounds) {
    if (clock->slope == 0 && clock->rate == target) {
        return clock->rate;
    }
    double sign = target > clock->rate ? 1 : -1;
    double gap = sign * (target - clock->rate);
    double toward = sign * clock->slope;
    const evenfeed_approach_ way = {sign, gap, toward};
    double least = -evenfeed_min_(clock->settling, toward);
    double most = toward >= 0 ? evenfeed_strongest_push_(clock, &way, bounds) : least;
    if (most <= least || !evenfeed_admits_(clock, least, &way, bounds)) {
        int urgent = toward < 0 || toward * toward > 2 * clock->settling * (gap + EVENFEED_RATE_ROUNDING_);
        return evenfeed_settle_(clock, target, urgent, bounds);
    }
    double push = most;
    if (!evenfeed_admits_(clock, most, &way, bounds)) {
        for (int round = 0; round < EVENFEED_BISECTIONS_; round++) {
            double middle = (least + most) / 2;
            if (evenfeed_admits_(clock, middle, &way, bounds)) {
                least = middle;
            } else {
                most = middle;
            }
        }
        push = least;
    }
    double mean = clock->rate + sign * (toward / 2 + push / 6);
    double moved = toward + push / 2;
    clock->rate += sign * moved;
    clock->slope = sign * (toward + push);
    clock->settling = evenfeed_gentlest_settling_(clock, toward + push, gap - moved);
    return mean;
}

#endif
