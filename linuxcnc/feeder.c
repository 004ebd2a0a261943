/* Keeps the component's queue filled with one plan, and ends when the job does. docs/linuxcnc.md describes it. */
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include <hal.h>
#include <rtapi.h>

#include "fetch.h"
#include "link.h"

enum { DONE, NOT_DONE, BAD_USAGE, GOES_ON };
enum { LEAST_SEGMENT_BYTES = 2048, MOST_SEGMENT_BYTES = 16384, TAG_DIGITS = 16 };
enum { POLL_MS = 10, LONGEST_PAUSE_MS = 500, DEFAULT_RETRY_S = 60, LONGEST_RETRY_S = 86400 };

static const char USAGE[] =
    "Usage: evenfeed-feeder --server URL [--server URL]... [--token-file FILE] [--buffer-kib N]\n"
    "                       [--retry-s N] PLAN_ID\n";

static const char *const ENDINGS[] = {
    [ENDED_ABORTED] = "the job was aborted",
    [ENDED_WRONG_PERIOD] = "the plan's period is not that of the servo thread; create the plan with the thread's",
    [ENDED_NOT_PLANNED] = "the plan allows no hold, so it could not stop safely; create it with --machine",
    [ENDED_DISABLED_IN_MOTION] = "evenfeed.enable fell while the tool moved; create a plan with --from-line to go on",
    [ENDED_BAD_POINT] = "the plan gave a point that is not finite, or the queue was overwritten"};

typedef struct {
    fetcher from;
    shared_link *link;
    uint32_t ring_bytes;
    long retry_s;
    bool has_begun;
    int failures; /* in a row */
    time_t failing_since_s;
} feeder_state;

static volatile sig_atomic_t stopping;

static void stop(int signal_number) {
    (void)signal_number;
    stopping = 1;
}

__attribute__((format(printf, 2, 3))) static int report(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("evenfeed-feeder: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return status;
}

static int pause_ms(int milliseconds) {
    nanosleep(&(struct timespec){.tv_nsec = milliseconds * 1000000L}, NULL);
    return GOES_ON;
}

static fetch_result refuse(fetcher *from, fetch_result result, const char *problem) {
    snprintf(from->problem, sizeof from->problem, "%s", problem);
    return result;
}

/* The queue sees to it that later segments have the tag of the first. */
static bool is_of_another_plan(const fetcher *from, const unsigned char *segment, size_t size) {
    evenfeed_header header;
    char tag[TAG_DIGITS + 1];
    if (evenfeed_check(segment, size, &header) != EVENFEED_OK) {
        return false;
    }
    snprintf(tag, sizeof tag, "%016" PRIx64, header.plan_tag);
    return strncmp(tag, from->plan_id, strnlen(from->plan_id, TAG_DIGITS)) != 0;
}

static fetch_result push_body(feeder_state *feeder) {
    fetcher *from = &feeder->from;
    shared_link *link = feeder->link;
    size_t at = 0;
    do {
        const unsigned char *segment = from->body + at;
        size_t size = evenfeed_segment_size(segment, from->size - at);
        if (size > from->size - at) {
            return refuse(from, FETCH_AGAIN, "a segment is cut short");
        }
        if (!feeder->has_begun && is_of_another_plan(from, segment, size)) {
            return refuse(from, FETCH_AGAIN, "a segment is of another plan");
        }
        switch (evenfeed_queue_push(&link->queue, link->ring, segment, size)) {
            case EVENFEED_PUSHED:
                break;
            case EVENFEED_NOT_VERSION_2:
                return refuse(
                    from, FETCH_REFUSED,
                    "an earlier release stored this plan, without events or hold; delete it and create it again");
            case EVENFEED_DAMAGED:
                return refuse(from, FETCH_AGAIN, "a segment is damaged");
            default:
                return refuse(from, FETCH_AGAIN, "a segment is not the one that was asked for");
        }
        if (!feeder->has_begun) {
            feeder->has_begun = true;
            EVENFEED_STORE_RELEASE(&link->jobs_begun, link->jobs_begun + 1);
        }
        at += size;
    } while (at < from->size);
    return FETCHED;
}

/* Goes to the next server at once, and pauses, for longer each time, when all have failed. */
static int retry(feeder_state *feeder) {
    fetcher *from = &feeder->from;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (feeder->failures++ == 0) {
        feeder->failing_since_s = now.tv_sec;
    }
    if (feeder->failures >= from->server_count && now.tv_sec - feeder->failing_since_s > feeder->retry_s) {
        return report(NOT_DONE, "%s: %s; giving up after %ld s", from->servers[from->server], from->problem,
                      feeder->retry_s);
    }
    if (feeder->failures <= from->server_count) {
        report(GOES_ON, "%s: %s; trying again", from->servers[from->server], from->problem);
    }
    from->server = (from->server + 1) % from->server_count;
    int pause = feeder->failures / from->server_count * POLL_MS;
    return feeder->failures % from->server_count != 0 ? GOES_ON
                                                      : pause_ms(pause < LONGEST_PAUSE_MS ? pause : LONGEST_PAUSE_MS);
}

static int feed_once(feeder_state *feeder) {
    shared_link *link = feeder->link;
    if (EVENFEED_LOAD_ACQUIRE(&link->size) == 0) {
        return report(NOT_DONE, "the component was unloaded");
    }
    if (feeder->has_begun && EVENFEED_LOAD_ACQUIRE(&link->jobs_ended) == link->jobs_begun) {
        return link->ending == ENDED_DONE ? DONE : report(NOT_DONE, "%s", ENDINGS[link->ending]);
    }
    uint32_t lacking_tick = EVENFEED_LOAD_ACQUIRE(&link->lacking_tick);
    evenfeed_demand demand = evenfeed_queue_demand(&link->queue);
    uint32_t share = link->ring_bytes / 8;
    uint32_t segment_bytes = share < LEAST_SEGMENT_BYTES  ? LEAST_SEGMENT_BYTES
                             : share > MOST_SEGMENT_BYTES ? MOST_SEGMENT_BYTES
                                                          : share;
    uint32_t count = (demand.room_bytes < FETCH_BODY_BYTES ? demand.room_bytes : FETCH_BODY_BYTES) / segment_bytes;
    if (!demand.is_complete && count == 0 && lacking_tick == (uint32_t)demand.from_tick
        && lacking_tick != LINK_LACKS_NOTHING) {
        return report(NOT_DONE,
                      "the buffer is full, and holds too little to brake in; the job needs a larger --buffer-kib");
    }
    if (demand.is_complete || count == 0) {
        return pause_ms(POLL_MS);
    }
    fetch_result result = fetch_segments(&feeder->from, &demand, segment_bytes, count);
    result = result == FETCHED ? push_body(feeder) : result;
    if (result == FETCH_REFUSED) {
        return report(NOT_DONE, "%s: %s", feeder->from.servers[feeder->from.server], feeder->from.problem);
    }
    if (result == FETCH_AGAIN) {
        return retry(feeder);
    }
    if (feeder->failures > 0) {
        report(GOES_ON, "%s delivers", feeder->from.servers[feeder->from.server]);
    }
    feeder->failures = 0;
    return GOES_ON;
}

/* A feeder that was killed leaves its process id behind. */
static bool claim(shared_link *link) {
    uint32_t other = EVENFEED_LOAD_ACQUIRE(&link->feeder_pid);
    return (other == 0 || (kill((pid_t)other, 0) != 0 && errno == ESRCH))
           && __atomic_compare_exchange_n(&link->feeder_pid, &other, (uint32_t)getpid(), false, __ATOMIC_ACQ_REL,
                                          __ATOMIC_ACQUIRE);
}

/* Begins a job, or takes up the one of the same plan that another feeder left. */
static int run_job(feeder_state *feeder) {
    shared_link *link = feeder->link;
    feeder->has_begun = EVENFEED_LOAD_ACQUIRE(&link->jobs_ended) != link->jobs_begun;
    if (!feeder->has_begun) {
        evenfeed_queue_init(&link->queue, feeder->ring_bytes);
        link->ring_bytes = feeder->ring_bytes;
        snprintf(link->plan_id, sizeof link->plan_id, "%s", feeder->from.plan_id);
    } else if (strcmp(link->plan_id, feeder->from.plan_id) != 0) {
        return report(NOT_DONE, "the plan %s has not ended; feed that one, or set evenfeed.abort", link->plan_id);
    }
    int status = GOES_ON;
    while (status == GOES_ON) {
        status = stopping ? report(NOT_DONE, "stopped; the component plays what it has") : feed_once(feeder);
    }
    return status;
}

static int attach_and_run(feeder_state *feeder, int component_id) {
    void *memory = NULL;
    int memory_id = rtapi_shmem_new(LINK_KEY, component_id, sizeof *feeder->link);
    if (memory_id < 0 || rtapi_shmem_getptr(memory_id, &memory) != 0) {
        return report(NOT_DONE, "the component's memory cannot be opened; run as the user that runs LinuxCNC");
    }
    int status;
    feeder->link = memory;
    if (EVENFEED_LOAD_ACQUIRE(&feeder->link->size) != sizeof *feeder->link) {
        status = report(NOT_DONE, "the component is not loaded, or is of another release; run: loadrt evenfeed");
    } else if (!claim(feeder->link)) {
        status = report(NOT_DONE, "another feeder is running, as process %" PRIu32, feeder->link->feeder_pid);
    } else {
        status = run_job(feeder);
        EVENFEED_STORE_RELEASE(&feeder->link->feeder_pid, 0);
    }
    rtapi_shmem_delete(memory_id, component_id);
    return status;
}

/* Gives -1 for anything but a whole number up to `most`. */
static long whole_number(const char *text, long most) {
    char *end;
    long value = strtol(text, &end, 10);
    return end == text || *end != 0 || value < 0 || value > most ? -1 : value;
}

static int take_option(feeder_state *feeder, int option) {
    fetcher *from = &feeder->from;
    long kibibytes;
    switch (option) {
        case 's':
            if (strncmp(optarg, "http://", 7) != 0 && strncmp(optarg, "https://", 8) != 0) {
                return report(BAD_USAGE, "--server: give the HTTP port as http://HOST:PORT or https://HOST:PORT");
            }
            if (from->server_count == FETCH_MOST_SERVERS) {
                return report(BAD_USAGE, "--server: give at most %d", FETCH_MOST_SERVERS);
            }
            from->servers[from->server_count++] = optarg;
            return GOES_ON;
        case 't':
            from->token_file = optarg;
            return GOES_ON;
        case 'b':
            kibibytes = whole_number(optarg, LINK_RING_BYTES / 1024);
            feeder->ring_bytes = (uint32_t)kibibytes * 1024;
            return kibibytes > 0 && evenfeed_queue_init(&(evenfeed_queue){0}, feeder->ring_bytes)
                       ? GOES_ON
                       : report(BAD_USAGE, "--buffer-kib: give a power of two from 4 to %d", LINK_RING_BYTES / 1024);
        case 'r':
            feeder->retry_s = whole_number(optarg, LONGEST_RETRY_S);
            return feeder->retry_s >= 0 ? GOES_ON
                                        : report(BAD_USAGE, "--retry-s: give whole seconds, up to %d", LONGEST_RETRY_S);
        default:
            fputs(USAGE, option == 'h' ? stdout : stderr);
            return option == 'h' ? DONE : BAD_USAGE;
    }
}

static int read_arguments(feeder_state *feeder, int argc, char **argv) {
    static const struct option options[] = {{"server", required_argument, NULL, 's'},
                                            {"token-file", required_argument, NULL, 't'},
                                            {"buffer-kib", required_argument, NULL, 'b'},
                                            {"retry-s", required_argument, NULL, 'r'},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    feeder->ring_bytes = LINK_RING_BYTES;
    feeder->retry_s = DEFAULT_RETRY_S;
    for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
        int status = take_option(feeder, option);
        if (status != GOES_ON) {
            return status;
        }
    }
    if (optind != argc - 1 || feeder->from.server_count == 0) {
        fputs(USAGE, stderr);
        return BAD_USAGE;
    }
    const char *id = feeder->from.plan_id = argv[optind];
    size_t digits = strspn(id, "0123456789abcdef");
    return digits > 0 && digits < LINK_ID_BYTES && id[digits] == 0
               ? GOES_ON
               : report(BAD_USAGE, "a plan's id has only the digits 0-9 and a-f");
}

int main(int argc, char **argv) {
    static feeder_state feeder;
    char name[HAL_NAME_LEN + 1];
    int status = read_arguments(&feeder, argc, argv);
    if (status != GOES_ON) {
        return status;
    }
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    signal(SIGPIPE, SIG_IGN);
    feeder.from.curl = curl_easy_init();
    if (feeder.from.curl == NULL) {
        return report(NOT_DONE, "libcurl did not start");
    }
    snprintf(name, sizeof name, "evenfeed-feeder-%d", getpid());
    int component_id = hal_init(name);
    if (component_id < 0) {
        status = report(NOT_DONE, "HAL cannot be opened; run as the user that runs LinuxCNC");
    } else {
        hal_ready(component_id);
        status = attach_and_run(&feeder, component_id);
        hal_exit(component_id);
    }
    curl_easy_cleanup(feeder.from.curl);
    return status;
}
