/*
 * For libFuzzer. The input is segments one after another, as a response has them. Their sizes and checksums are mended,
 * so that mutations reach the parser, and whatever is accepted is played, with commands drawn from the input's
 * checksum.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "evenfeed_live.h"

enum { RING_BYTES = 8192, TICKS_PER_SEGMENT = 400, MOST_TICKS_READ = 4 };

typedef struct {
    evenfeed_live live;
    uint32_t random;
    uint64_t next_event;
} session;

static void write_integer(unsigned char *bytes, uint32_t value) {
    for (int i = 0; i < 4; i++) {
        bytes[i] = (unsigned char)(value >> 8 * i);
    }
}

static uint32_t draw(session *run, uint32_t count) {
    run->random = run->random * 1664525u + 1013904223u;
    return (run->random >> 16) % count;
}

static void play_period(session *run) {
    evenfeed_live *live = &run->live;
    evenfeed_live_point at = {0};
    evenfeed_event event;
    if (draw(run, 50) == 0) {
        evenfeed_live_set_override(live, draw(run, 21) / 10.0);
        evenfeed_live_set_hold(live, draw(run, 8) == 0);
    }
    uint64_t read_before = live->spline_.next_tick;
    evenfeed_state state = evenfeed_live_next(live, &at);
    assert(live->spline_.next_tick - read_before <= MOST_TICKS_READ);
    assert(!live->spline_.reader.in.faulty && !live->events_.in.faulty);
    if (state == EVENFEED_BUFFERING || state == EVENFEED_FAILED) {
        return;
    }
    assert(evenfeed_finite_(at.point.axes[0]) && at.point.tick < evenfeed_live_plan(live)->end_tick);
    if (evenfeed_live_poll_event(live, &event)) {
        assert(event.index == run->next_event && event.tick <= at.point.tick && event.words[event.length] == 0);
        run->next_event++;
    } else {
        evenfeed_live_acknowledge(live, run->next_event - 1);
    }
}

static void play_version_1(const unsigned char *segment, size_t size) {
    evenfeed_player player;
    evenfeed_point point;
    if (evenfeed_open(&player, segment, size) == EVENFEED_OK) {
        for (int tick = 0; tick < TICKS_PER_SEGMENT && evenfeed_next(&player, &point); tick++) {
        }
        evenfeed_seek(&player, player.first_tick + player.tick_count - 1);
        int played = evenfeed_next(&player, &point);
        assert(played);
    }
}

int LLVMFuzzerTestOneInput(const unsigned char *data, size_t size) {
    static unsigned char ring[RING_BYTES];
    evenfeed_queue queue;
    session run;
    run.random = evenfeed_crc32_(data, size < 256 ? size : 256);
    run.next_event = 0;
    evenfeed_queue_init(&queue, sizeof ring);
    evenfeed_live_init(&run.live, &queue, ring, draw(&run, 4) == 0 ? EVENFEED_EXACT : EVENFEED_LIVE);
    /* The counts of bytes pass 2^32, as they do in a long job. */
    uint32_t start = 0u - draw(&run, RING_BYTES);
    queue.written_ = queue.released_ = run.live.outlet_.written = start;
    run.live.spline_.next_segment_at = run.live.events_.segment_at = start;
    while (size > 0) {
        size_t length = evenfeed_segment_size(data, size);
        length = length == 0 || length > size ? size : length;
        /* A block of just this size, so that the sanitizer sees a read past its end. */
        unsigned char *segment = malloc(length);
        assert(segment != NULL);
        memcpy(segment, data, length);
        if (length >= 16) {
            write_integer(segment + 8, (uint32_t)length);
            write_integer(segment + length - 4, evenfeed_crc32_(segment, length - 4));
        }
        play_version_1(segment, length);
        int pushed = evenfeed_queue_push(&queue, ring, segment, length) == EVENFEED_PUSHED;
        free(segment);
        for (int tick = 0; pushed && tick < TICKS_PER_SEGMENT; tick++) {
            play_period(&run);
        }
        data += length;
        size -= length;
    }
    return 0;
}
