/* One plan after another on a machine: when the tool may move, and what is commanded while it may not. */
#ifndef JOB_H
#define JOB_H

#include <stdbool.h>

#include "evenfeed_live.h"
#include "link.h"

enum { JOB_AXES = 6 };

typedef enum {
    JOB_IDLE,
    JOB_BUFFERING,
    JOB_READY,   /* the player is held until a start */
    JOB_JOINING, /* the command closes the last gap to the player's point */
    JOB_PLAYING
} job_phase;

/* One period's inputs. A start and an acknowledgement are true for one period. */
typedef struct {
    double period_s;
    double feedback[JOB_AXES];
    double tolerance;
    double override;
    bool enable;
    bool start;
    bool hold;
    bool abort;
    bool acknowledge;
} job_inputs;

/* Zeros are a machine that has had no job. */
typedef struct {
    job_phase phase;
    double command[JOB_AXES];
    evenfeed_state state;
    evenfeed_live_point at;
    bool misplaced;
    bool has_ended;
    job_ending ending;

    evenfeed_event event;
    bool event_is_new;
    bool event_waits;

    evenfeed_live player;
    int axis_count;
    bool has_command;
    bool aborting;
    double gap[JOB_AXES];
    double joined;
} job_state;

void job_update(job_state *job, shared_link *link, const job_inputs *in);

#endif
