/*
 * Plays a script from standard input, as a feeder and a servo loop would, and writes what happens to standard output.
 * Its arguments are the ring's size, and "exact" or "live". The script's numbers are little-endian:
 *
 *     'S', a size (4 bytes), a segment    push it; writes the result
 *     'O', a double                       set the override; writes whether it is allowed
 *     'H', a byte                         set the hold; writes whether it is allowed
 *     'A', an index (8 bytes)             acknowledge; writes whether that event waits
 *     'E'                                 poll; writes 0, or 1 and the event's numbers and bytes
 *     'D'                                 writes the demand
 *     'T'                                 a period; writes the state and the point
 *
 * All that it writes are doubles of this machine.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "evenfeed_live.h"

enum { BAD_SCRIPT = 2 };

static void put(double value) {
    fwrite(&value, sizeof value, 1, stdout);
}

static const unsigned char *take(size_t size) {
    static unsigned char bytes[1 << 20];
    if (size > sizeof bytes || fread(bytes, 1, size, stdin) != size) {
        exit(BAD_SCRIPT);
    }
    return bytes;
}

static void poll_event(evenfeed_live *live) {
    evenfeed_event event;
    int found = evenfeed_live_poll_event(live, &event);
    put(found);
    if (found) {
        put((double)event.index);
        put((double)event.tick);
        put(event.source_line);
        put(event.waits);
        put(event.handover);
        for (uint32_t i = 0; i < event.length; i++) {
            put((unsigned char)event.words[i]);
        }
    }
}

static void play_period(evenfeed_live *live) {
    static evenfeed_live_point at;
    put(evenfeed_live_next(live, &at));
    put((double)at.point.tick);
    put(at.point.block);
    put(at.source_line);
    put(at.override);
    put(at.point.distance_mm);
    put(at.point.parameter);
    put(at.point.feed_mm_per_s);
    for (int axis = 0; axis < 6; axis++) {
        put(at.point.axes[axis]);
    }
}

int main(int argc, char **argv) {
    static unsigned char ring[1 << 22];
    static evenfeed_queue queue;
    static evenfeed_live live;
    size_t size = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
    if (size > sizeof ring || !evenfeed_queue_init(&queue, size)) {
        return BAD_SCRIPT;
    }
    evenfeed_live_init(&live, &queue, ring, strcmp(argv[2], "exact") == 0 ? EVENFEED_EXACT : EVENFEED_LIVE);
    for (int command; (command = getchar()) != EOF;) {
        switch (command) {
            case 'S':
                size = (size_t)evenfeed_integer_(take(4), 4);
                put(evenfeed_queue_push(&queue, ring, take(size), size));
                break;
            case 'O':
                put(evenfeed_live_set_override(&live, evenfeed_double_(take(8))));
                break;
            case 'H':
                put(evenfeed_live_set_hold(&live, *take(1)));
                break;
            case 'A':
                put(evenfeed_live_acknowledge(&live, evenfeed_integer_(take(8), 8)));
                break;
            case 'E':
                poll_event(&live);
                break;
            case 'D':
                put((double)evenfeed_queue_demand(&queue).from_tick);
                put((double)evenfeed_queue_demand(&queue).from_event);
                put(evenfeed_queue_demand(&queue).is_complete);
                break;
            case 'T':
                play_period(&live);
                break;
            default:
                return BAD_SCRIPT;
        }
    }
    return 0;
}
