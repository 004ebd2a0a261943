/* Reads and checks segments of version 2, as docs/segments.md describes them. Start at evenfeed_live.h. */
#ifndef EVENFEED_SEGMENT_H
#define EVENFEED_SEGMENT_H

#include "evenfeed_player.h"

enum { EVENFEED_MAX_WORDS_BYTES = 400 };

typedef struct {
    uint64_t plan_tag;
    uint64_t first_tick;
    uint64_t end_tick; /* the first tick after it */
    uint64_t first_event;
    uint64_t end_event;
    double period_s;
    double max_override;
    uint32_t braking_ticks; /* 0 if the plan allows no override */
    uint32_t settling_ticks;
    uint32_t size;
    uint32_t event_bytes;
    int is_last;
    int has_rotary_axes;
} evenfeed_header;

typedef struct {
    uint64_t index;
    uint64_t tick;
    uint32_t source_line;
    int waits;
    int handover;
    uint32_t length;
    char words[EVENFEED_MAX_WORDS_BYTES + 1]; /* `length` bytes, then a zero */
} evenfeed_event;

enum { EVENFEED_HEADER_2_BYTES_ = 72, EVENFEED_CHECKSUM_BYTES_ = 4, EVENFEED_BOUND_COUNT_ = 6 };

/* The types of records. The first three are followed by one for each further kind of polynomial. */
enum {
    EVENFEED_PLAIN_ = 0,
    EVENFEED_NEXT_SPAN_ = 4,
    EVENFEED_ANY_SPAN_ = 8,
    EVENFEED_BLOCK_ = 12,
    EVENFEED_LINE_,
    EVENFEED_BOUNDS_,
    EVENFEED_REST_
};

/* Bytes that may wrap around the end of a ring. Reading past `end` gives zeros and makes it faulty. */
typedef struct {
    const unsigned char *bytes;
    uint32_t mask;
    uint32_t at;
    uint32_t end;
    int faulty;
} evenfeed_input_;

typedef struct {
    double last;
    int exponent;
} evenfeed_column_;

typedef struct {
    int filled;
    double knots[6];
    double points[12];
    evenfeed_column_ knot_column;
    evenfeed_column_ point_columns[3];
} evenfeed_window_;

/* Walks forward through the records of one segment. */
typedef struct {
    evenfeed_input_ in;
    uint64_t first_tick;
    uint64_t end_tick;
    uint64_t next_tick; /* of the next record, or end_tick if there is none */
    unsigned next_type;
    unsigned allowed_places;
    evenfeed_window_ windows[EVENFEED_KINDS_];
    double block_start_mm;
    uint32_t block;

    evenfeed_polynomial_ current[EVENFEED_KINDS_];
    double bounds[EVENFEED_BOUND_COUNT_];
    uint32_t source_line;
    int rests;
} evenfeed_reader_;

static inline void evenfeed_require_(evenfeed_input_ *in, int holds) {
    in->faulty |= !holds;
}

static inline int evenfeed_finite_(double value) {
    return value - value == 0;
}

static inline double evenfeed_from_bits_(uint64_t bits) {
    union {
        uint64_t bits;
        double value;
    } both;
    both.bits = bits;
    return both.value;
}

/* For an exponent that a normal double has. */
static inline double evenfeed_power_of_two_(int exponent) {
    return evenfeed_from_bits_((uint64_t)(exponent + 1023) << 52);
}

static inline uint64_t evenfeed_read_integer_(evenfeed_input_ *in, uint32_t size) {
    uint64_t value = 0;
    if (in->end - in->at < size) {
        in->faulty = 1;
        return 0;
    }
    for (uint32_t i = size; i-- > 0;) {
        value = value << 8 | in->bytes[(in->at + i) & in->mask];
    }
    in->at += size;
    return value;
}

static inline unsigned evenfeed_read_byte_(evenfeed_input_ *in) {
    return (unsigned)evenfeed_read_integer_(in, 1);
}

static inline double evenfeed_read_double_(evenfeed_input_ *in) {
    double value = evenfeed_from_bits_(evenfeed_read_integer_(in, 8));
    evenfeed_require_(in, evenfeed_finite_(value));
    return value;
}

static inline uint64_t evenfeed_read_varint_(evenfeed_input_ *in) {
    uint64_t value = 0;
    for (int shift = 0; shift < 63; shift += 7) {
        unsigned byte = evenfeed_read_byte_(in);
        value |= (uint64_t)(byte & 0x7Fu) << shift;
        if (byte < 0x80u) {
            return value;
        }
    }
    in->faulty = 1;
    return 0;
}

static inline uint32_t evenfeed_under_2_31_(evenfeed_input_ *in, uint64_t value) {
    evenfeed_require_(in, value >> 31 == 0);
    return (uint32_t)value;
}

static inline int64_t evenfeed_signed_(uint64_t folded) {
    return folded & 1u ? -(int64_t)(folded >> 1) - 1 : (int64_t)(folded >> 1);
}

/* Reads a header from its mark on, and ends the input before the segment's checksum. */
static inline void evenfeed_read_header_(evenfeed_input_ *in, evenfeed_header *header) {
    const uint64_t most = (uint64_t)1 << 52;
    uint32_t start = in->at;
    uint32_t available = in->end - in->at;
    uint64_t flags = evenfeed_read_integer_(in, 8) >> 48;
    header->is_last = (flags & 1u) != 0;
    header->has_rotary_axes = (flags & 2u) != 0;
    header->size = (uint32_t)evenfeed_read_integer_(in, 4);
    uint32_t tick_count = evenfeed_under_2_31_(in, evenfeed_read_integer_(in, 4));
    header->first_tick = evenfeed_read_integer_(in, 8);
    header->end_tick = header->first_tick + tick_count;
    header->period_s = evenfeed_read_double_(in);
    header->plan_tag = evenfeed_read_integer_(in, 8);
    header->first_event = evenfeed_read_integer_(in, 8);
    header->end_event = header->first_event + evenfeed_under_2_31_(in, evenfeed_read_integer_(in, 4));
    header->event_bytes = (uint32_t)evenfeed_read_integer_(in, 4);
    header->braking_ticks = evenfeed_under_2_31_(in, evenfeed_read_integer_(in, 4));
    header->settling_ticks = evenfeed_under_2_31_(in, evenfeed_read_integer_(in, 4));
    header->max_override = evenfeed_read_double_(in);

    const uint32_t frame = EVENFEED_HEADER_2_BYTES_ + EVENFEED_CHECKSUM_BYTES_;
    evenfeed_require_(in, header->size >= frame && header->size <= available);
    evenfeed_require_(in, header->event_bytes <= header->size - frame);
    evenfeed_require_(in, flags <= 3 && header->period_s > 0);
    evenfeed_require_(in, header->first_tick <= most - tick_count && header->first_event < most);
    evenfeed_require_(in, tick_count > 0 || (header->end_event > header->first_event && !header->is_last));
    if (header->braking_ticks == 0) {
        evenfeed_require_(in, header->settling_ticks == 0 && header->max_override == 1);
    } else {
        evenfeed_require_(in, header->settling_ticks > 0 && header->max_override >= 1 && header->max_override <= 2);
    }
    in->end = in->faulty ? in->at : start + header->size - EVENFEED_CHECKSUM_BYTES_;
}

/* Reads all of an event but its index. */
static inline void evenfeed_read_event_(evenfeed_input_ *in, uint64_t first_tick, evenfeed_event *event) {
    event->tick = first_tick + evenfeed_under_2_31_(in, evenfeed_read_varint_(in));
    event->source_line = evenfeed_under_2_31_(in, evenfeed_read_varint_(in));
    unsigned form = evenfeed_read_byte_(in);
    uint64_t length = evenfeed_read_varint_(in);
    evenfeed_require_(in, (form <= 1 || form == 3) && length <= EVENFEED_MAX_WORDS_BYTES);
    event->waits = form != 0;
    event->handover = form == 3;
    event->length = in->faulty ? 0 : (uint32_t)length;
    for (uint32_t i = 0; i < event->length; i++) {
        event->words[i] = (char)evenfeed_read_byte_(in);
    }
    event->words[event->length] = 0;
}

static inline double evenfeed_read_number_(evenfeed_input_ *in, evenfeed_column_ *column) {
    const int64_t most = (int64_t)1 << 53;
    uint64_t head = evenfeed_read_varint_(in);
    if (head == 0) {
        return column->last = evenfeed_read_double_(in);
    }
    if (head == 1) {
        column->exponent = (int)evenfeed_read_byte_(in) - 128;
        head = evenfeed_read_varint_(in);
    }
    int64_t steps = evenfeed_signed_(head - 2);
    column->last += (double)steps * evenfeed_power_of_two_(column->exponent);
    evenfeed_require_(in, head >= 2 && steps > -most && steps < most && evenfeed_finite_(column->last));
    return column->last;
}

static inline void evenfeed_move_window_(evenfeed_input_ *in, evenfeed_window_ *window, unsigned kind, int move) {
    int knots = kind == EVENFEED_FEED_ ? 2 : 6;
    int width = kind == EVENFEED_MAP_ ? 1 : 3;
    int numbers = (kind == EVENFEED_FEED_ ? 2 : 4) * width;
    evenfeed_require_(in, window->filled ? move <= knots : move == knots);
    if (in->faulty) {
        return;
    }
    window->filled = 1;
    for (int i = 0; i < knots; i++) {
        window->knots[i] = i + move < knots ? window->knots[i + move] : evenfeed_read_number_(in, &window->knot_column);
        evenfeed_require_(in, i == 0 || window->knots[i - 1] <= window->knots[i]);
    }
    evenfeed_require_(in, window->knots[knots / 2 - 1] < window->knots[knots / 2]);
    for (int i = 0; i < numbers; i++) {
        int kept = i + move * width;
        window->points[i] =
            kept < numbers ? window->points[kept] : evenfeed_read_number_(in, &window->point_columns[i % width]);
    }
}

/* The quintic through the window's two states. */
static inline void evenfeed_quintic_(const evenfeed_window_ *window, double *terms) {
    const double *from = window->points;
    const double *to = window->points + 3;
    double h = window->knots[1] - window->knots[0];
    double half = from[2] / 2;
    double p = to[0] - from[0] - h * (from[1] + h * half);
    double q = h * (to[1] - from[1] - 2 * h * half);
    double r = h * h * (to[2] / 2 - half);
    double cube = h * h * h;
    terms[0] = from[0];
    terms[1] = from[1];
    terms[2] = half;
    terms[3] = (10 * p - 4 * q + r) / cube;
    terms[4] = (-15 * p + 7 * q - 2 * r) / (cube * h);
    terms[5] = (6 * p - 3 * q + r) / (cube * h * h);
}

/* One coordinate of a cubic B-spline's span, in powers of the distance from k[2]. Points and terms lie `step` apart. */
static inline void evenfeed_cubic_(const double *k, const double *c, int step, double *terms) {
    double w = k[3] - k[2];
    double before = k[2] - k[1];
    double d0 = 3 * (c[step] - c[0]) / (k[3] - k[0]);
    double d1 = 3 * (c[2 * step] - c[step]) / (k[4] - k[1]);
    double d2 = 3 * (c[3 * step] - c[2 * step]) / (k[5] - k[2]);
    double g = (w * d0 + before * d1) / (k[3] - k[1]);
    double e = ((k[4] - k[3]) * d1 + w * d2) / (k[4] - k[2]);
    /* A clamped start is its point exactly. */
    terms[0] = k[0] == k[2] ? c[0] : c[step] + (before * d1 - w * g) / 3;
    terms[step] = g;
    terms[2 * step] = (d1 - g) / w;
    terms[3 * step] = ((e - d1) - (d1 - g)) / (3 * w * w);
}

static inline int evenfeed_count_of_values_(const evenfeed_polynomial_ *polynomial, unsigned kind) {
    return (kind < EVENFEED_LINEAR_ ? 1 : EVENFEED_CURVE_HEAD_) + polynomial->width * (polynomial->degree + 1);
}

static inline void evenfeed_read_span_(evenfeed_reader_ *reader, unsigned kind, int move) {
    evenfeed_window_ *window = &reader->windows[kind];
    evenfeed_polynomial_ *polynomial = &reader->current[kind];
    double *values = polynomial->values;
    evenfeed_move_window_(&reader->in, window, kind, move);
    if (reader->in.faulty) {
        return;
    }
    polynomial->degree = kind == EVENFEED_FEED_ ? 5 : 3;
    polynomial->width = kind < EVENFEED_LINEAR_ ? 1 : 3;
    if (kind == EVENFEED_FEED_) {
        values[0] = window->knots[0];
        evenfeed_quintic_(window, values + 1);
    } else if (kind == EVENFEED_MAP_) {
        values[0] = reader->block_start_mm + window->knots[2];
        evenfeed_cubic_(window->knots, window->points, 1, values + 1);
    } else {
        values[0] = window->knots[2];
        values[1] = 1;
        for (int axis = 0; axis < 3; axis++) {
            values[2 + axis] = 0;
            evenfeed_cubic_(window->knots, window->points + axis, 3, values + EVENFEED_CURVE_HEAD_ + axis);
        }
    }
    for (int i = evenfeed_count_of_values_(polynomial, kind); i-- > 0;) {
        evenfeed_require_(&reader->in, evenfeed_finite_(values[i]));
    }
}

static inline void evenfeed_read_polynomial_(evenfeed_reader_ *reader, unsigned type) {
    evenfeed_input_ *in = &reader->in;
    unsigned kind = type % EVENFEED_KINDS_;
    unsigned form = type - kind;
    unsigned head = form == EVENFEED_NEXT_SPAN_ ? 1 : evenfeed_read_byte_(in);
    unsigned flags = head >> 4;
    int may_be_rational = form == EVENFEED_PLAIN_ && kind >= EVENFEED_LINEAR_;
    evenfeed_polynomial_ *polynomial = &reader->current[kind];
    evenfeed_require_(in, flags <= (kind == EVENFEED_MAP_ ? 7u : may_be_rational ? 1u : 0u));
    polynomial->block = reader->block;
    if (form != EVENFEED_PLAIN_) {
        evenfeed_read_span_(reader, kind, (int)(head & 15u));
        return;
    }
    polynomial->degree = (int)(head & 15u);
    polynomial->width = may_be_rational ? 3 + (int)(flags & 1u) : 1;
    for (int i = 0, count = evenfeed_count_of_values_(polynomial, kind); i < count; i++) {
        polynomial->values[i] = evenfeed_read_double_(in);
    }
}

static inline void evenfeed_read_bounds_(evenfeed_reader_ *reader) {
    const unsigned all = (1u << EVENFEED_BOUND_COUNT_) - 1;
    unsigned present = evenfeed_read_byte_(&reader->in);
    evenfeed_require_(&reader->in, reader->next_tick == reader->first_tick ? present == all : present <= all);
    for (int i = 0; i < EVENFEED_BOUND_COUNT_; i++) {
        if (present >> i & 1u) {
            /* The top of a float: a sign, 8 bits of exponent and 7 of the fraction. */
            unsigned code = (unsigned)evenfeed_read_integer_(&reader->in, 2);
            int exponent = (int)(code >> 7);
            evenfeed_require_(&reader->in, exponent < 0xFF);
            reader->bounds[i] = exponent == 0 ? code * evenfeed_power_of_two_(-133)
                                              : (128 + (code & 127u)) * evenfeed_power_of_two_(exponent - 134);
        }
    }
}

static inline void evenfeed_read_record_(evenfeed_reader_ *reader) {
    evenfeed_input_ *in = &reader->in;
    switch (reader->next_type) {
        case EVENFEED_BLOCK_:
            reader->block = evenfeed_under_2_31_(in, evenfeed_read_varint_(in));
            reader->block_start_mm = evenfeed_read_double_(in);
            break;
        case EVENFEED_LINE_:
            reader->source_line =
                evenfeed_under_2_31_(in, (uint64_t)(reader->source_line + evenfeed_signed_(evenfeed_read_varint_(in))));
            break;
        case EVENFEED_BOUNDS_:
            evenfeed_read_bounds_(reader);
            break;
        case EVENFEED_REST_:
            reader->rests = 1;
            break;
        default:
            evenfeed_read_polynomial_(reader, reader->next_type);
    }
}

/* One bit for a type's place in the order of a tick's records. */
static inline unsigned evenfeed_place_of_(unsigned type) {
    if (type < EVENFEED_BLOCK_) {
        return 2u << type % EVENFEED_KINDS_;
    }
    return type == EVENFEED_BLOCK_ ? 1u : 1u << (EVENFEED_KINDS_ + type - EVENFEED_BLOCK_);
}

static inline void evenfeed_find_next_record_(evenfeed_reader_ *reader) {
    evenfeed_input_ *in = &reader->in;
    if (in->at == in->end) {
        reader->next_tick = reader->end_tick;
        return;
    }
    unsigned head = evenfeed_read_byte_(in);
    reader->next_type = head >> 4;
    reader->next_tick += head & 15u;
    if ((head & 15u) == 15) {
        reader->next_tick += evenfeed_under_2_31_(in, evenfeed_read_varint_(in));
    }
    evenfeed_require_(in, reader->next_tick < reader->end_tick);
}

/* Goes to just before a segment's first tick. `in` stands just after its header. */
static inline void evenfeed_enter_(evenfeed_reader_ *reader, const evenfeed_input_ *in, const evenfeed_header *header) {
    reader->in = *in;
    reader->in.at += in->faulty ? 0 : header->event_bytes;
    reader->first_tick = reader->next_tick = header->first_tick;
    reader->end_tick = header->end_tick;
    reader->allowed_places = (evenfeed_place_of_(EVENFEED_REST_) << 1) - 1;
    reader->allowed_places -= header->has_rotary_axes ? 0 : evenfeed_place_of_(EVENFEED_ROTARY_);
    reader->allowed_places -= header->braking_ticks > 0 ? 0 : evenfeed_place_of_(EVENFEED_BOUNDS_);
    reader->block = 0;
    reader->block_start_mm = 0;
    reader->source_line = 0;
    for (int kind = 0; kind < EVENFEED_KINDS_; kind++) {
        const evenfeed_column_ fresh = {0, 0};
        evenfeed_window_ *window = &reader->windows[kind];
        window->filled = 0;
        window->knot_column = window->point_columns[0] = window->point_columns[1] = window->point_columns[2] = fresh;
    }
    evenfeed_find_next_record_(reader);
}

/* Takes in the at most eight records of a tick of the segment. No tick that has records may be left out. */
static inline void evenfeed_read_tick_(evenfeed_reader_ *reader, uint64_t tick) {
    unsigned seen = 0;
    reader->rests = 0;
    while (reader->next_tick == tick && !reader->in.faulty) {
        unsigned place = evenfeed_place_of_(reader->next_type);
        evenfeed_require_(&reader->in, place > seen && (place & reader->allowed_places) != 0);
        seen |= place;
        evenfeed_read_record_(reader);
        evenfeed_find_next_record_(reader);
    }
    if (tick == reader->first_tick) {
        evenfeed_require_(&reader->in, (seen | evenfeed_place_of_(EVENFEED_REST_)) == reader->allowed_places);
    }
}

static inline void evenfeed_check_events_(evenfeed_input_ *in, const evenfeed_header *header) {
    evenfeed_event event;
    uint64_t earliest = header->first_tick;
    uint32_t start = in->at;
    for (uint64_t index = header->first_event; index < header->end_event && !in->faulty; index++) {
        evenfeed_read_event_(in, header->first_tick, &event);
        evenfeed_require_(in, event.tick >= earliest);
        evenfeed_require_(in, event.tick < header->end_tick || event.tick == header->first_tick);
        earliest = event.tick;
    }
    evenfeed_require_(in, in->at - start == header->event_bytes);
}

/* Reads on to the next event that waits, and returns its tick; UINT64_MAX if there is none. */
static inline uint64_t evenfeed_next_wait_(evenfeed_input_ *in, const evenfeed_header *header, uint64_t *unread) {
    evenfeed_event event;
    while (*unread > 0) {
        --*unread;
        evenfeed_read_event_(in, header->first_tick, &event);
        if (event.waits) {
            return event.tick;
        }
    }
    return UINT64_MAX;
}

/*
 * The size of the segment that starts these bytes, by its own word, or 0 if they are too few to tell. It serves to take
 * apart a response that has several.
 */
static inline size_t evenfeed_segment_size(const void *bytes, size_t size) {
    return size < 12 ? 0 : (size_t)evenfeed_integer_((const unsigned char *)bytes + 8, 4);
}

/* Checks all of one segment, and gives its header. The time is linear in the size, and it takes 4 KiB of stack. */
static inline evenfeed_status evenfeed_check(const void *segment, size_t size, evenfeed_header *header) {
    const unsigned char *bytes = (const unsigned char *)segment;
    evenfeed_status status = evenfeed_check_frame_(bytes, size, 2);
    if (status != EVENFEED_OK) {
        return status;
    }
    evenfeed_input_ in = {bytes, UINT32_MAX, 0, (uint32_t)size, 0};
    evenfeed_reader_ reader;
    evenfeed_read_header_(&in, header);
    evenfeed_require_(&in, header->size == size);
    evenfeed_enter_(&reader, &in, header);
    evenfeed_input_ events = in;
    uint64_t unread = header->end_event - header->first_event;
    evenfeed_check_events_(&in, header);
    uint64_t waiting = in.faulty ? UINT64_MAX : evenfeed_next_wait_(&events, header, &unread);
    for (uint64_t tick = header->first_tick; tick < header->end_tick && !reader.in.faulty; tick = reader.next_tick) {
        evenfeed_read_tick_(&reader, tick);
        while (waiting == tick && reader.rests) {
            waiting = evenfeed_next_wait_(&events, header, &unread);
        }
    }
    evenfeed_require_(&in, waiting == UINT64_MAX || header->end_tick == header->first_tick);
    return in.faulty || reader.in.faulty ? EVENFEED_MALFORMED : EVENFEED_OK;
}

/* Whether `after` is the segment that comes next in the plan of `before`, in ticks and in events. */
static inline int evenfeed_header_follows(const evenfeed_header *before, const evenfeed_header *after) {
    return !before->is_last && after->plan_tag == before->plan_tag && after->first_tick == before->end_tick
           && after->first_event == before->end_event && after->period_s == before->period_s
           && after->has_rotary_axes == before->has_rotary_axes && after->braking_ticks == before->braking_ticks
           && after->settling_ticks == before->settling_ticks && after->max_override == before->max_override;
}

#endif
