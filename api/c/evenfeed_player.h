/*
 * Plays Evenfeed segments of version 1; for version 2 see evenfeed_live.h. C99, one header, no allocation, no library
 * call. It needs IEEE 754 doubles, in either byte order, and must not be built with -ffast-math. The format is in
 * docs/segments.md.
 *
 *     evenfeed_player player;
 *     evenfeed_point point;
 *     if (evenfeed_open(&player, bytes, size) != EVENFEED_OK) { ... }
 *     while (evenfeed_next(&player, &point)) { ... }
 */
#ifndef EVENFEED_PLAYER_H
#define EVENFEED_PLAYER_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    EVENFEED_OK = 0,
    EVENFEED_NOT_A_SEGMENT,
    EVENFEED_BAD_CHECKSUM,
    EVENFEED_UNKNOWN_VERSION,
    EVENFEED_MALFORMED,
    EVENFEED_TICK_OUT_OF_RANGE
} evenfeed_status;

typedef struct {
    uint64_t tick;
    uint32_t block;
    double time_s;
    double distance_mm;
    double feed_mm_per_s;
    double parameter;
    double axes[6]; /* x, y, z in mm, then a, b, c in degrees, which are zero without rotary axes */
} evenfeed_point;

/* Names that end in an underscore are private. */
enum { EVENFEED_FEED_, EVENFEED_MAP_, EVENFEED_LINEAR_, EVENFEED_ROTARY_, EVENFEED_KINDS_ };
enum { EVENFEED_HEADER_BYTES_ = 40, EVENFEED_RECORD_BYTES_ = 12, EVENFEED_MAX_DEGREE_ = 15, EVENFEED_CURVE_HEAD_ = 5 };

typedef struct {
    int degree;
    int width;
    uint32_t block;
    double values[EVENFEED_CURVE_HEAD_ + 4 * (EVENFEED_MAX_DEGREE_ + 1)];
} evenfeed_polynomial_;

/* About 2.3 KiB. The first six fields are there to be read. */
typedef struct {
    uint64_t plan_tag;
    uint64_t first_tick;
    uint32_t tick_count;
    double period_s;
    int is_last;
    int has_rotary_axes;

    const unsigned char *bytes_;
    size_t end_;
    size_t next_record_;
    uint32_t next_tick_;
    evenfeed_polynomial_ current_[EVENFEED_KINDS_];
} evenfeed_player;

typedef char evenfeed_needs_64_bit_doubles_[sizeof(double) == 8 ? 1 : -1];

static inline uint64_t evenfeed_integer_(const unsigned char *bytes, int size) {
    uint64_t value = 0;
    while (size-- > 0) {
        value = value << 8 | bytes[size];
    }
    return value;
}

static inline double evenfeed_double_(const unsigned char *bytes) {
    union {
        uint64_t bits;
        double value;
    } both;
    both.bits = evenfeed_integer_(bytes, 8);
    return both.value;
}

static inline int evenfeed_is_finite_(const unsigned char *bytes) {
    return (evenfeed_integer_(bytes + 6, 2) & 0x7FF0u) != 0x7FF0u;
}

static inline uint32_t evenfeed_crc32_(const unsigned char *bytes, size_t size) {
    uint32_t crc = 0xFFFFFFFFu;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1u ? 0xEDB88320u : 0u);
        }
    }
    return ~crc;
}

static inline evenfeed_status evenfeed_check_frame_(const unsigned char *bytes, size_t size, unsigned version) {
    if (size < EVENFEED_HEADER_BYTES_ + 4 || evenfeed_integer_(bytes, 4) != 0x47535645u) {
        return EVENFEED_NOT_A_SEGMENT;
    }
    if (evenfeed_crc32_(bytes, size - 4) != evenfeed_integer_(bytes + size - 4, 4)) {
        return EVENFEED_BAD_CHECKSUM;
    }
    return evenfeed_integer_(bytes + 4, 2) == version ? EVENFEED_OK : EVENFEED_UNKNOWN_VERSION;
}

static inline int evenfeed_width_(const unsigned char *record) {
    return record[4] < EVENFEED_LINEAR_ ? 1 : 3 + (record[6] & 1);
}

static inline size_t evenfeed_value_count_(const unsigned char *record) {
    return (size_t)((record[4] < EVENFEED_LINEAR_ ? 1 : EVENFEED_CURVE_HEAD_)
                    + evenfeed_width_(record) * (record[5] + 1));
}

static inline int evenfeed_records_are_valid_(const unsigned char *bytes, size_t end, uint64_t tick_count, int rotary) {
    unsigned kinds_at_start = 0;
    uint64_t previous_tick = 0;
    for (size_t at = EVENFEED_HEADER_BYTES_; at < end;) {
        const unsigned char *record = bytes + at;
        if (end - at < EVENFEED_RECORD_BYTES_) {
            return 0;
        }
        uint64_t tick = evenfeed_integer_(record, 4);
        uint64_t highest_flags = record[4] == EVENFEED_FEED_ ? 0 : record[4] == EVENFEED_MAP_ ? 7 : 1;
        at += EVENFEED_RECORD_BYTES_;
        if (tick < previous_tick || tick >= tick_count || record[4] >= EVENFEED_KINDS_
            || record[5] > EVENFEED_MAX_DEGREE_ || evenfeed_integer_(record + 6, 2) > highest_flags
            || end - at < 8 * evenfeed_value_count_(record)) {
            return 0;
        }
        for (size_t i = 0; i < evenfeed_value_count_(record); i++, at += 8) {
            if (!evenfeed_is_finite_(bytes + at)) {
                return 0;
            }
        }
        previous_tick = tick;
        kinds_at_start |= tick == 0 ? 1u << record[4] : 0u;
    }
    return kinds_at_start == (rotary ? 15u : 7u);
}

/*
 * Checks a segment and readies the player at its first tick. The bytes must stay in place while it plays. The time is
 * linear in the size, so call it outside the servo loop. After a failure the player has no ticks.
 */
static inline evenfeed_status evenfeed_open(evenfeed_player *player, const void *segment, size_t size) {
    const unsigned char *bytes = (const unsigned char *)segment;
    player->first_tick = 0;
    player->tick_count = 0;
    player->next_tick_ = 0;
    evenfeed_status status = evenfeed_check_frame_(bytes, size, 1);
    if (status != EVENFEED_OK) {
        return status;
    }
    uint64_t flags = evenfeed_integer_(bytes + 6, 2);
    uint64_t tick_count = evenfeed_integer_(bytes + 12, 4);
    if (flags > 3 || evenfeed_integer_(bytes + 8, 4) != size
        || evenfeed_integer_(bytes + 16, 8) > ((uint64_t)1 << 52) - tick_count || !evenfeed_is_finite_(bytes + 24)
        || evenfeed_double_(bytes + 24) <= 0
        || !evenfeed_records_are_valid_(bytes, size - 4, tick_count, (flags & 2) != 0)) {
        return EVENFEED_MALFORMED;
    }
    player->plan_tag = evenfeed_integer_(bytes + 32, 8);
    player->first_tick = evenfeed_integer_(bytes + 16, 8);
    player->tick_count = (uint32_t)tick_count;
    player->period_s = evenfeed_double_(bytes + 24);
    player->is_last = (flags & 1) != 0;
    player->has_rotary_axes = (flags & 2) != 0;
    player->bytes_ = bytes;
    player->end_ = size - 4;
    player->next_record_ = EVENFEED_HEADER_BYTES_;
    return EVENFEED_OK;
}

/* Whether `after` is the segment that comes next in the plan of `before`. Check it at every change of segment. */
static inline int evenfeed_follows(const evenfeed_player *before, const evenfeed_player *after) {
    return before->tick_count > 0 && after->tick_count > 0 && !before->is_last && before->plan_tag == after->plan_tag
           && after->first_tick == before->first_tick + before->tick_count;
}

/* Makes a tick of the plan the next one. It must lie in this segment. */
static inline evenfeed_status evenfeed_seek(evenfeed_player *player, uint64_t tick) {
    if (tick < player->first_tick || tick - player->first_tick >= player->tick_count) {
        return EVENFEED_TICK_OUT_OF_RANGE;
    }
    player->next_tick_ = (uint32_t)(tick - player->first_tick);
    player->next_record_ = EVENFEED_HEADER_BYTES_;
    return EVENFEED_OK;
}

static inline void evenfeed_load_records_(evenfeed_player *player) {
    while (player->next_record_ < player->end_) {
        const unsigned char *record = player->bytes_ + player->next_record_;
        if (evenfeed_integer_(record, 4) > player->next_tick_) {
            return;
        }
        evenfeed_polynomial_ *polynomial = &player->current_[record[4]];
        size_t count = evenfeed_value_count_(record);
        polynomial->degree = record[5];
        polynomial->width = evenfeed_width_(record);
        polynomial->block = (uint32_t)evenfeed_integer_(record + 8, 4);
        for (size_t i = 0; i < count; i++) {
            polynomial->values[i] = evenfeed_double_(record + EVENFEED_RECORD_BYTES_ + 8 * i);
        }
        player->next_record_ += EVENFEED_RECORD_BYTES_ + 8 * count;
    }
}

static inline double evenfeed_horner_(const evenfeed_polynomial_ *polynomial, int first, double x) {
    double sum = polynomial->values[first + polynomial->width * polynomial->degree];
    for (int power = polynomial->degree - 1; power >= 0; power--) {
        sum = sum * x + polynomial->values[first + polynomial->width * power];
    }
    return sum;
}

static inline void evenfeed_place_(const evenfeed_polynomial_ *curve, double u, double *axes) {
    double x = (u - curve->values[0]) * curve->values[1];
    double inverse = curve->width == 4 ? 1 / evenfeed_horner_(curve, EVENFEED_CURVE_HEAD_ + 3, x) : 1;
    for (int axis = 0; axis < 3; axis++) {
        axes[axis] = curve->values[2 + axis] + evenfeed_horner_(curve, EVENFEED_CURVE_HEAD_ + axis, x) * inverse;
    }
}

/* Fills in a point whose tick is set, from a polynomial of each kind. */
static inline void evenfeed_point_of_(const evenfeed_polynomial_ *current, double period_s, int has_rotary_axes,
                                      evenfeed_point *point) {
    const evenfeed_polynomial_ *feed = &current[EVENFEED_FEED_];
    const evenfeed_polynomial_ *map = &current[EVENFEED_MAP_];
    /* Volatile, so that the product is rounded before the subtraction; fused, it differs late in a long plan. */
    volatile double time_s = (double)point->tick * period_s;
    double t = time_s - feed->values[0];
    point->time_s = time_s;
    point->distance_mm = evenfeed_horner_(feed, 1, t);
    point->feed_mm_per_s = 0;
    for (int power = feed->degree; power >= 1; power--) {
        point->feed_mm_per_s = point->feed_mm_per_s * t + power * feed->values[1 + power];
    }
    point->block = map->block;
    point->parameter = evenfeed_horner_(map, 1, point->distance_mm - map->values[0]);
    evenfeed_place_(&current[EVENFEED_LINEAR_], point->parameter, point->axes);
    if (has_rotary_axes) {
        evenfeed_place_(&current[EVENFEED_ROTARY_], point->parameter, point->axes + 3);
    } else {
        point->axes[3] = point->axes[4] = point->axes[5] = 0;
    }
}

/* Writes the next tick's point and returns 1, or returns 0 when the segment has none left. */
static inline int evenfeed_next(evenfeed_player *player, evenfeed_point *point) {
    if (player->next_tick_ >= player->tick_count) {
        return 0;
    }
    evenfeed_load_records_(player);
    point->tick = player->first_tick + player->next_tick_++;
    evenfeed_point_of_(player->current_, player->period_s, player->has_rotary_axes, point);
    return 1;
}

#endif
