/* The HAL component: its pins, and the function for the servo thread. docs/linuxcnc.md describes them. */
#include <rtapi.h>

#include <hal.h>
#include <rtapi_app.h>

#include "job.h"
#include "words.h"

MODULE_DESCRIPTION("Plays Evenfeed plans");

static const double DEFAULT_TOLERANCE = 0.01;

typedef struct {
    hal_float_t *feedback[JOB_AXES], *command[JOB_AXES], *planned[JOB_AXES];
    hal_float_t *tolerance, *override, *override_now, *feed, *tick, *buffered_s;
    hal_bit_t *enable, *start, *hold, *abort, *acknowledge;
    hal_bit_t *buffering, *ready, *misplaced, *playing, *held, *braking, *starved, *done, *fault;
    hal_s32_t *line, *fault_code;

    hal_bit_t *event_new, *event_waiting, *event_handover, *event_marked, *event_incomplete;
    hal_u32_t *event_count, *event_letters;
    hal_s32_t *event_line, *event_m[WORDS_M_CODES];
    hal_float_t *event_tick, *event_g[WORDS_G_CODES], *event_values[WORDS_LETTERS];
} component_pins;

static int component_id;
static int memory_id;
static component_pins *pins;
static shared_link *shared;
static job_state job;
static bool start_was_on;
static bool acknowledge_was_on;

static bool rises(bool is_on, bool *was_on) {
    bool rising = is_on && !*was_on;
    *was_on = is_on;
    return rising;
}

static void show_event(void) {
    decoded_words words;
    words_decode(job.event.words, job.event.length, &words);
    *pins->event_count = (uint32_t)job.event.index + 1;
    *pins->event_tick = (double)job.event.tick;
    *pins->event_line = (int32_t)job.event.source_line;
    *pins->event_handover = job.event.handover;
    *pins->event_marked = words.marked;
    *pins->event_incomplete = words.incomplete;
    *pins->event_letters = words.letters;
    for (int i = 0; i < WORDS_G_CODES; i++) {
        *pins->event_g[i] = words.g[i];
    }
    for (int i = 0; i < WORDS_M_CODES; i++) {
        *pins->event_m[i] = words.m[i];
    }
    for (int i = 0; i < WORDS_LETTERS; i++) {
        if (pins->event_values[i] != NULL) {
            *pins->event_values[i] = words.values[i];
        }
    }
}

static void show_job(double period_s) {
    bool playing = job.phase > JOB_READY;
    for (int axis = 0; axis < JOB_AXES; axis++) {
        *pins->command[axis] = job.command[axis];
        *pins->planned[axis] = job.at.point.axes[axis];
    }
    *pins->override_now = job.at.override;
    *pins->feed = job.at.point.feed_mm_per_s;
    *pins->tick = (double)job.at.point.tick;
    *pins->line = (int32_t)job.at.source_line;
    *pins->buffered_s = job.phase == JOB_IDLE ? 0 : (double)evenfeed_live_buffered_ticks(&job.player) * period_s;
    *pins->buffering = job.phase == JOB_BUFFERING;
    *pins->ready = job.phase == JOB_READY;
    *pins->misplaced = job.misplaced;
    *pins->playing = playing;
    *pins->held = playing && job.state == EVENFEED_HELD;
    *pins->braking = job.state == EVENFEED_BRAKING;
    *pins->starved = job.state == EVENFEED_STARVED;
    *pins->done = job.has_ended && job.ending == ENDED_DONE;
    *pins->fault = job.has_ended && job.ending >= ENDED_WRONG_PERIOD;
    *pins->fault_code = *pins->fault ? (int32_t)job.ending : 0;
    *pins->event_new = job.event_is_new;
    *pins->event_waiting = job.event_waits;
}

static void update(void *unused, long period_ns) {
    (void)unused;
    job_inputs in = {.period_s = (double)period_ns * 1e-9,
                     .tolerance = *pins->tolerance,
                     .override = *pins->override,
                     .enable = *pins->enable,
                     .start = rises(*pins->start, &start_was_on),
                     .hold = *pins->hold,
                     .abort = *pins->abort,
                     .acknowledge = rises(*pins->acknowledge, &acknowledge_was_on)};
    for (int axis = 0; axis < JOB_AXES; axis++) {
        in.feedback[axis] = *pins->feedback[axis];
    }
    job_update(&job, shared, &in);
    if (job.event_is_new) {
        show_event();
    }
    show_job(in.period_s);
}

/* Gives whether it failed. */
#define PIN(type, direction, field, ...)                                                                               \
    (hal_pin_##type##_newf(direction, &pins->field, component_id, "evenfeed." __VA_ARGS__) != 0)

static int export_job_pins(void) {
    int failed = 0;
    for (int axis = 0; axis < JOB_AXES; axis++) {
        failed |= PIN(float, HAL_IN, feedback[axis], "%c.pos-fb", "xyzabc"[axis]);
        failed |= PIN(float, HAL_OUT, command[axis], "%c.pos-cmd", "xyzabc"[axis]);
        failed |= PIN(float, HAL_OUT, planned[axis], "%c.pos-plan", "xyzabc"[axis]);
    }
    failed |= PIN(float, HAL_IN, tolerance, "tolerance");
    failed |= PIN(float, HAL_IN, override, "override");
    failed |= PIN(bit, HAL_IN, enable, "enable");
    failed |= PIN(bit, HAL_IN, start, "start");
    failed |= PIN(bit, HAL_IN, hold, "hold");
    failed |= PIN(bit, HAL_IN, abort, "abort");
    failed |= PIN(bit, HAL_IN, acknowledge, "acknowledge");
    failed |= PIN(float, HAL_OUT, override_now, "override-now");
    failed |= PIN(float, HAL_OUT, feed, "feed");
    failed |= PIN(float, HAL_OUT, tick, "tick");
    failed |= PIN(s32, HAL_OUT, line, "line");
    failed |= PIN(float, HAL_OUT, buffered_s, "buffered-s");
    failed |= PIN(bit, HAL_OUT, buffering, "buffering");
    failed |= PIN(bit, HAL_OUT, ready, "ready");
    failed |= PIN(bit, HAL_OUT, misplaced, "misplaced");
    failed |= PIN(bit, HAL_OUT, playing, "playing");
    failed |= PIN(bit, HAL_OUT, held, "held");
    failed |= PIN(bit, HAL_OUT, braking, "braking");
    failed |= PIN(bit, HAL_OUT, starved, "starved");
    failed |= PIN(bit, HAL_OUT, done, "done");
    failed |= PIN(bit, HAL_OUT, fault, "fault");
    failed |= PIN(s32, HAL_OUT, fault_code, "fault-code");
    return failed;
}

static int export_event_pins(void) {
    int failed = PIN(bit, HAL_OUT, event_new, "event.new");
    failed |= PIN(bit, HAL_OUT, event_waiting, "event.waiting");
    failed |= PIN(bit, HAL_OUT, event_handover, "event.handover");
    failed |= PIN(bit, HAL_OUT, event_marked, "event.marked");
    failed |= PIN(bit, HAL_OUT, event_incomplete, "event.incomplete");
    failed |= PIN(u32, HAL_OUT, event_count, "event.count");
    failed |= PIN(u32, HAL_OUT, event_letters, "event.letters");
    failed |= PIN(s32, HAL_OUT, event_line, "event.line");
    failed |= PIN(float, HAL_OUT, event_tick, "event.tick");
    for (int i = 0; i < WORDS_G_CODES; i++) {
        failed |= PIN(float, HAL_OUT, event_g[i], "event.g.%d", i);
    }
    for (int i = 0; i < WORDS_M_CODES; i++) {
        failed |= PIN(s32, HAL_OUT, event_m[i], "event.m.%d", i);
    }
    for (int letter = 'a'; letter <= 'z'; letter++) {
        if (letter != 'g' && letter != 'm') {
            failed |= PIN(float, HAL_OUT, event_values[letter - 'a'], "event.%c", letter);
        }
    }
    return failed;
}

static int set_up(void) {
    void *memory = NULL;
    pins = hal_malloc(sizeof *pins);
    if (pins == NULL) {
        return -ENOMEM;
    }
    *pins = (component_pins){0};
    if (export_job_pins() || export_event_pins()
        || hal_export_funct("evenfeed.update", update, NULL, 1, 0, component_id) != 0) {
        return -EINVAL;
    }
    memory_id = rtapi_shmem_new(LINK_KEY, component_id, sizeof *shared);
    if (memory_id < 0 || rtapi_shmem_getptr(memory_id, &memory) != 0) {
        return -ENOMEM;
    }
    *pins->tolerance = DEFAULT_TOLERANCE;
    *pins->override = 1;
    show_event();
    *pins->event_count = 0;
    shared = memory;
    shared->jobs_ended = shared->jobs_begun;
    shared->lacking_tick = LINK_LACKS_NOTHING;
    EVENFEED_STORE_RELEASE(&shared->size, (uint32_t)sizeof *shared);
    return hal_ready(component_id);
}

int rtapi_app_main(void) {
    component_id = hal_init("evenfeed");
    int result = component_id < 0 ? component_id : set_up();
    if (result != 0 && component_id >= 0) {
        hal_exit(component_id);
    }
    return result;
}

void rtapi_app_exit(void) {
    EVENFEED_STORE_RELEASE(&shared->size, 0);
    rtapi_shmem_delete(memory_id, component_id);
    hal_exit(component_id);
}
