/* Asks one of several servers for a plan's segments, over HTTP. */
#ifndef FETCH_H
#define FETCH_H

#include <curl/curl.h>
#include <stdbool.h>

#include "evenfeed_queue.h"

enum { FETCH_MOST_SERVERS = 16, FETCH_BODY_BYTES = 1 << 18, FETCH_PROBLEM_BYTES = 1024 };

typedef enum { FETCHED, FETCH_AGAIN, FETCH_REFUSED } fetch_result;

typedef struct {
    const char *servers[FETCH_MOST_SERVERS];
    int server_count;
    int server; /* the one to ask */
    const char *plan_id;
    const char *token_file; /* or NULL, for EVENFEED_TOKEN */
    CURL *curl;

    unsigned char body[FETCH_BODY_BYTES];
    size_t size;
    char problem[FETCH_PROBLEM_BYTES];
} fetcher;

/* Fills the body, or else says what the problem is. */
fetch_result fetch_segments(fetcher *from, const evenfeed_demand *demand, uint32_t segment_bytes, uint32_t count);

#endif
