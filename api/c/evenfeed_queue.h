/*
 * Carries checked segments from one feeder to one player, without a lock. The queue holds no pointer, so it can lie in
 * memory that two processes share. Start at evenfeed_live.h.
 */
#ifndef EVENFEED_QUEUE_H
#define EVENFEED_QUEUE_H

#include "evenfeed_segment.h"

/* For a compiler without these builtins, define both before the include. They act on a uint32_t. */
#ifndef EVENFEED_LOAD_ACQUIRE
#define EVENFEED_LOAD_ACQUIRE(address) __atomic_load_n(address, __ATOMIC_ACQUIRE)
#define EVENFEED_STORE_RELEASE(address, value) __atomic_store_n(address, value, __ATOMIC_RELEASE)
#endif

enum { EVENFEED_LEAST_RING_BYTES = 4096 };

/*
 * The counts of bytes run on through 2^32. In the ring a segment has its size in place of its checksum, so that the
 * player finds the newest header from `written_` alone.
 */
typedef struct {
    uint32_t capacity_;
    uint32_t written_;  /* by the feeder */
    uint32_t released_; /* by the player */

    /* The feeder's alone. */
    int started_;
    evenfeed_header newest_;
} evenfeed_queue;

typedef enum {
    EVENFEED_PUSHED = 0,
    EVENFEED_DAMAGED,         /* it breaks a rule of the format; fetch it again */
    EVENFEED_NOT_VERSION_2,   /* as of a plan that was stored in version 1 */
    EVENFEED_OUT_OF_SEQUENCE, /* of another plan, or not what the queue demands */
    EVENFEED_NO_ROOM          /* push it again later */
} evenfeed_push_result;

/* What the feeder should ask for. */
typedef struct {
    uint64_t from_tick;
    uint64_t from_event;
    uint32_t room_bytes;
    int is_complete; /* the plan's last segment has been pushed */
} evenfeed_demand;

/*
 * Empties a queue for a plan's start, while no one uses it. Returns 0 unless the ring's size is a power of two from
 * 4 KiB to 1 GiB.
 */
static inline int evenfeed_queue_init(evenfeed_queue *queue, size_t ring_bytes) {
    int fits = ring_bytes >= EVENFEED_LEAST_RING_BYTES && ring_bytes <= 1ul << 30 && !(ring_bytes & (ring_bytes - 1));
    queue->capacity_ = fits ? (uint32_t)ring_bytes : 0;
    queue->written_ = queue->released_ = 0;
    queue->started_ = 0;
    return fits;
}

/* For the feeder. */
static inline evenfeed_demand evenfeed_queue_demand(const evenfeed_queue *queue) {
    evenfeed_demand demand;
    demand.from_tick = queue->started_ ? queue->newest_.end_tick : 0;
    demand.from_event = queue->started_ ? queue->newest_.end_event : 0;
    demand.room_bytes = queue->capacity_ - (queue->written_ - EVENFEED_LOAD_ACQUIRE(&queue->released_));
    demand.is_complete = queue->started_ && queue->newest_.is_last;
    return demand;
}

/*
 * For the feeder, outside the servo loop: checks a segment and that it is the next one, and copies it into the ring.
 * After a refusal the queue is as it was.
 */
static inline evenfeed_push_result evenfeed_queue_push(evenfeed_queue *queue, unsigned char *ring, const void *segment,
                                                       size_t size) {
    evenfeed_header header;
    evenfeed_status status = evenfeed_check(segment, size, &header);
    if (status != EVENFEED_OK) {
        return status == EVENFEED_UNKNOWN_VERSION ? EVENFEED_NOT_VERSION_2 : EVENFEED_DAMAGED;
    }
    if (queue->started_ ? !evenfeed_header_follows(&queue->newest_, &header)
                        : header.first_tick != 0 || header.first_event != 0) {
        return EVENFEED_OUT_OF_SEQUENCE;
    }
    if (size > evenfeed_queue_demand(queue).room_bytes) {
        return EVENFEED_NO_ROOM;
    }
    uint32_t body = header.size - EVENFEED_CHECKSUM_BYTES_;
    for (uint32_t i = 0; i < header.size; i++) {
        ring[(queue->written_ + i) & (queue->capacity_ - 1)] =
            i < body ? ((const unsigned char *)segment)[i] : (unsigned char)(header.size >> 8 * (i - body));
    }
    queue->newest_ = header;
    queue->started_ = 1;
    EVENFEED_STORE_RELEASE(&queue->written_, queue->written_ + header.size);
    return EVENFEED_PUSHED;
}

/* The player's side. */
typedef struct {
    evenfeed_queue *queue;
    const unsigned char *ring;
    uint32_t mask;
    uint32_t written; /* as last seen */
} evenfeed_outlet_;

/* Reads the header of the segment that starts at a count of bytes. The input then stands after it. */
static inline evenfeed_input_ evenfeed_segment_at_(const evenfeed_outlet_ *outlet, uint32_t at,
                                                   evenfeed_header *header) {
    evenfeed_input_ in = {outlet->ring, outlet->mask, at, outlet->written, 0};
    evenfeed_read_header_(&in, header);
    return in;
}

/* Overwrites the newest header if more has been pushed. */
static inline void evenfeed_look_for_more_(evenfeed_outlet_ *outlet, evenfeed_header *newest) {
    uint32_t written = EVENFEED_LOAD_ACQUIRE(&outlet->queue->written_);
    if (written == outlet->written) {
        return;
    }
    outlet->written = written;
    evenfeed_input_ size = {outlet->ring, outlet->mask, written - EVENFEED_CHECKSUM_BYTES_, written, 0};
    evenfeed_segment_at_(outlet, written - (uint32_t)evenfeed_read_integer_(&size, EVENFEED_CHECKSUM_BYTES_), newest);
}

/* Gives the feeder the room before a count of bytes. */
static inline void evenfeed_release_(const evenfeed_outlet_ *outlet, uint32_t before) {
    EVENFEED_STORE_RELEASE(&outlet->queue->released_, before);
}

#endif
