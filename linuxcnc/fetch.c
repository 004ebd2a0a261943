#include "fetch.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CONNECT_MS = 2000, ANSWER_MS = 10000, MOST_TOKEN_BYTES = 4096, URL_BYTES = 2048, QUOTED_BYTES = 500 };

static size_t receive(char *data, size_t size, size_t count, void *target) {
    fetcher *from = target;
    size_t bytes = size * count;
    if (bytes > sizeof from->body - from->size) {
        return 0;
    }
    memcpy(from->body + from->size, data, bytes);
    from->size += bytes;
    return bytes;
}

/* The file is read for every request, so that a job can outlast a rotation. */
static bool set_token(fetcher *from) {
    char token[MOST_TOKEN_BYTES + 3] = "";
    const char *variable = getenv("EVENFEED_TOKEN");
    if (from->token_file != NULL) {
        FILE *file = fopen(from->token_file, "r");
        if (file == NULL) {
            snprintf(from->problem, sizeof from->problem, "%s: %s", from->token_file, strerror(errno));
            return false;
        }
        token[fread(token, 1, sizeof token - 1, file)] = 0;
        fclose(file);
    } else if (variable != NULL) {
        snprintf(token, sizeof token, "%s", variable);
    }
    size_t length = strlen(token);
    while (length > 0 && isspace((unsigned char)token[length - 1])) {
        token[--length] = 0;
    }
    for (size_t i = 0; i < length; i++) {
        if (!isgraph((unsigned char)token[i]) || i >= MOST_TOKEN_BYTES) {
            snprintf(from->problem, sizeof from->problem, "a token is one word of up to 4096 visible ASCII characters");
            return false;
        }
    }
    curl_easy_setopt(from->curl, CURLOPT_HTTPAUTH, length > 0 ? CURLAUTH_BEARER : CURLAUTH_NONE);
    curl_easy_setopt(from->curl, CURLOPT_XOAUTH2_BEARER, length > 0 ? token : NULL);
    return true;
}

static void prepare(fetcher *from, const char *url) {
    const char *authorities = getenv("EVENFEED_CLIENT_CA");
    from->size = 0;
    curl_easy_setopt(from->curl, CURLOPT_URL, url);
    curl_easy_setopt(from->curl, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(from->curl, CURLOPT_WRITEDATA, from);
    curl_easy_setopt(from->curl, CURLOPT_CONNECTTIMEOUT_MS, (long)CONNECT_MS);
    curl_easy_setopt(from->curl, CURLOPT_TIMEOUT_MS, (long)ANSWER_MS);
    if (authorities != NULL) {
        curl_easy_setopt(from->curl, CURLOPT_CAINFO, authorities);
        curl_easy_setopt(from->curl, CURLOPT_CAPATH, NULL);
    }
}

/* The server's text goes to a terminal, so it loses its control characters. */
static void quote_refusal(fetcher *from, long status) {
    char text[QUOTED_BYTES + 1];
    snprintf(text, sizeof text, "%.*s", (int)from->size, (const char *)from->body);
    for (char *at = text; *at != 0; at++) {
        *at = iscntrl((unsigned char)*at) ? ' ' : *at;
    }
    snprintf(from->problem, sizeof from->problem, "HTTP %ld: %s", status, text);
}

fetch_result fetch_segments(fetcher *from, const evenfeed_demand *demand, uint32_t segment_bytes, uint32_t count) {
    char url[URL_BYTES];
    const char *server = from->servers[from->server];
    size_t length = strlen(server);
    length -= server[length - 1] == '/';
    if (snprintf(url, sizeof url,
                 "%.*s/plans/%s/segments?from_tick=%" PRIu64 "&from_event=%" PRIu64 "&max_segment_bytes=%" PRIu32
                 "&count=%" PRIu32,
                 (int)length, server, from->plan_id, demand->from_tick, demand->from_event, segment_bytes, count)
        >= URL_BYTES) {
        snprintf(from->problem, sizeof from->problem, "the address is too long");
        return FETCH_REFUSED;
    }
    if (!set_token(from)) {
        return FETCH_REFUSED;
    }
    prepare(from, url);
    CURLcode code = curl_easy_perform(from->curl);
    if (code != CURLE_OK) {
        snprintf(from->problem, sizeof from->problem, "%s", curl_easy_strerror(code));
        bool lasting =
            code == CURLE_URL_MALFORMAT || code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE;
        return lasting ? FETCH_REFUSED : FETCH_AGAIN;
    }
    long status = 0;
    curl_easy_getinfo(from->curl, CURLINFO_RESPONSE_CODE, &status);
    if (status == 200) {
        return FETCHED;
    }
    quote_refusal(from, status);
    return status >= 500 || status == 408 || status == 429 ? FETCH_AGAIN : FETCH_REFUSED;
}
