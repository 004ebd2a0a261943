#include "job.h"

/* A gap of 0.01 mm is closed with a jerk of 38 mm/s3. */
static const double JOINING_S = 0.25;

/* A thread's period is a whole number of nanoseconds. */
static const double PERIOD_TOLERANCE_S = 1e-9;

static bool is_within(double a, double b, double tolerance) {
    return a - b <= tolerance && b - a <= tolerance;
}

static bool is_moving(const job_state *job) {
    return job->state == EVENFEED_RUNNING || job->state == EVENFEED_BRAKING;
}

static void end_job(job_state *job, shared_link *link, job_ending ending) {
    job->phase = JOB_IDLE;
    job->state = EVENFEED_FINISHED;
    job->has_ended = true;
    job->ending = ending;
    job->event_waits = job->misplaced = false;
    job->at.override = job->at.point.feed_mm_per_s = 0;
    link->ending = ending;
    EVENFEED_STORE_RELEASE(&link->lacking_tick, LINK_LACKS_NOTHING);
    EVENFEED_STORE_RELEASE(&link->jobs_ended, link->jobs_ended + 1);
}

static void begin_job(job_state *job, shared_link *link, double period_s) {
    evenfeed_live_init(&job->player, &link->queue, link->ring, EVENFEED_LIVE);
    const evenfeed_header *plan = evenfeed_live_plan(&job->player);
    job->phase = JOB_BUFFERING;
    job->state = EVENFEED_BUFFERING;
    job->has_ended = job->aborting = false;
    if (plan == NULL) {
        end_job(job, link, ENDED_BAD_POINT);
    } else if (!is_within(plan->period_s, period_s, PERIOD_TOLERANCE_S)) {
        end_job(job, link, ENDED_WRONG_PERIOD);
    } else if (plan->braking_ticks == 0) {
        end_job(job, link, ENDED_NOT_PLANNED);
    } else {
        job->axis_count = plan->has_rotary_axes ? 6 : 3;
    }
}

static bool is_misplaced(const job_state *job, const job_inputs *in) {
    bool near = true;
    for (int axis = 0; axis < job->axis_count; axis++) {
        double wanted = job->at.point.axes[axis];
        near = near && is_within(in->feedback[axis], wanted, in->tolerance)
               && is_within(job->command[axis], wanted, in->tolerance);
    }
    return !near;
}

static void play(job_state *job, const job_inputs *in) {
    double most = evenfeed_live_plan(&job->player)->max_override;
    evenfeed_live_set_override(&job->player, in->override >= most ? most : in->override > 0 ? in->override : 0);
    evenfeed_live_set_hold(&job->player, job->phase != JOB_PLAYING || in->hold || job->aborting || job->misplaced);
    if (in->acknowledge && job->event_waits) {
        job->event_waits = !evenfeed_live_acknowledge(&job->player, job->event.index);
    }
    job->state = evenfeed_live_next(&job->player, &job->at);
    if (job->phase == JOB_PLAYING && !job->aborting && evenfeed_live_poll_event(&job->player, &job->event)) {
        job->event_is_new = true;
        job->event_waits = job->event.waits;
    }
}

static void start_joining(job_state *job) {
    for (int axis = 0; axis < job->axis_count; axis++) {
        job->gap[axis] = job->command[axis] - job->at.point.axes[axis];
    }
    job->joined = 0;
    job->phase = JOB_JOINING;
}

static void command_axes(job_state *job, double period_s) {
    double left = 0;
    if (job->phase == JOB_JOINING) {
        double x = job->joined += period_s / JOINING_S;
        left = x < 1 ? 1 - x * x * x * (10 + x * (6 * x - 15)) : 0;
        job->phase = x < 1 ? JOB_JOINING : JOB_PLAYING;
    }
    for (int axis = 0; axis < job->axis_count; axis++) {
        job->command[axis] = job->at.point.axes[axis] + left * job->gap[axis];
    }
}

static void run(job_state *job, shared_link *link, const job_inputs *in) {
    job->aborting |= in->abort;
    job->misplaced = job->phase > JOB_BUFFERING && !is_moving(job) && is_misplaced(job, in);
    if (job->phase > JOB_READY && !in->enable) {
        job->phase = JOB_READY;
    } else if (job->phase == JOB_READY && in->enable && in->start && !job->misplaced && !job->aborting) {
        start_joining(job);
    }
    uint64_t end_tick = evenfeed_live_plan(&job->player)->end_tick;
    play(job, in);
    if (job->state == EVENFEED_FAILED) {
        end_job(job, link, ENDED_BAD_POINT);
        return;
    }
    if (job->phase > JOB_READY) {
        command_axes(job, in->period_s);
    }
    if (job->phase == JOB_BUFFERING && job->state != EVENFEED_BUFFERING) {
        /* The player has given the start point, and has not moved. */
        job->phase = JOB_READY;
        job->state = EVENFEED_HELD;
        job->misplaced = is_misplaced(job, in);
    } else if (job->phase == JOB_READY && is_moving(job)) {
        /* No one knows where the tool left the path, so the cut cannot go on. */
        end_job(job, link, ENDED_DISABLED_IN_MOTION);
    } else if (job->aborting && !is_moving(job) && job->phase != JOB_JOINING) {
        end_job(job, link, ENDED_ABORTED);
    } else if (job->phase == JOB_PLAYING && job->state == EVENFEED_FINISHED && !job->event_is_new) {
        end_job(job, link, ENDED_DONE);
    } else {
        bool lacks = (job->state == EVENFEED_BUFFERING || job->state == EVENFEED_STARVED) && !job->event_is_new;
        EVENFEED_STORE_RELEASE(&link->lacking_tick, lacks ? (uint32_t)end_tick : LINK_LACKS_NOTHING);
    }
}

void job_update(job_state *job, shared_link *link, const job_inputs *in) {
    if (!in->enable || !job->has_command) {
        for (int axis = 0; axis < JOB_AXES; axis++) {
            job->command[axis] = in->feedback[axis];
        }
        job->has_command = true;
    }
    job->event_is_new = false;
    if (job->phase != JOB_IDLE) {
        run(job, link, in);
    } else if (EVENFEED_LOAD_ACQUIRE(&link->jobs_begun) != link->jobs_ended) {
        begin_job(job, link, in->period_s);
    }
}
