/* The memory that the component and the feeder share. */
#ifndef LINK_H
#define LINK_H

#include "evenfeed_queue.h"

/* The key is "EVFD". */
enum { LINK_KEY = 0x45564644, LINK_RING_BYTES = 1 << 22, LINK_ID_BYTES = 129 };

/* How a job ended. From ENDED_WRONG_PERIOD on, these are the values of the pin fault-code. */
typedef enum {
    ENDED_DONE,
    ENDED_ABORTED,
    ENDED_WRONG_PERIOD,
    ENDED_NOT_PLANNED,
    ENDED_DISABLED_IN_MOTION,
    ENDED_BAD_POINT
} job_ending;

#define LINK_LACKS_NOTHING UINT32_MAX

/*
 * While the two counts of jobs are equal, the component leaves the queue alone, and a feeder may empty it. The feeder
 * pushes a first segment and then counts the job as begun.
 */
typedef struct {
    /* The component writes these. */
    uint32_t size; /* of this structure, while the component is loaded */
    uint32_t jobs_ended;
    uint32_t ending;
    uint32_t lacking_tick; /* the low bits of the tick without which the tool cannot move */

    /* The feeder writes these. */
    uint32_t feeder_pid;
    uint32_t jobs_begun;
    uint32_t ring_bytes; /* the part of the ring that this job uses */
    char plan_id[LINK_ID_BYTES];

    evenfeed_queue queue;
    unsigned char ring[LINK_RING_BYTES];
} shared_link;

#endif
