/* Plays the segment files named after a first tick, and prints each point in hexadecimal floating point. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "evenfeed_player.h"

enum { OUT_OF_SEQUENCE = 10, UNREADABLE = 11 };

int main(int argc, char **argv) {
    static unsigned char bytes[1 << 16];
    static evenfeed_player players[2];
    for (int file = 2; file < argc; file++) {
        evenfeed_player *player = &players[file % 2];
        evenfeed_point point;
        FILE *in = fopen(argv[file], "rb");
        if (in == NULL) {
            return UNREADABLE;
        }
        evenfeed_status status = evenfeed_open(player, bytes, fread(bytes, 1, sizeof bytes, in));
        fclose(in);
        if (status == EVENFEED_OK && file == 2) {
            status = evenfeed_seek(player, strtoull(argv[1], NULL, 10));
        }
        if (status != EVENFEED_OK) {
            return (int)status;
        }
        if (file > 2 && !evenfeed_follows(&players[1 - file % 2], player)) {
            return OUT_OF_SEQUENCE;
        }
        while (evenfeed_next(player, &point)) {
            printf("%" PRIu64 " %" PRIu32 " %a %a %a %a", point.tick, point.block, point.time_s, point.distance_mm,
                   point.feed_mm_per_s, point.parameter);
            for (int axis = 0; axis < 6; axis++) {
                printf(" %a", point.axes[axis]);
            }
            printf("\n");
        }
    }
    return 0;
}
