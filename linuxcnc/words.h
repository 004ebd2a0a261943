/* An event's words as numbers, since HAL has no pins for text. */
#ifndef WORDS_H
#define WORDS_H

#include <stdbool.h>
#include <stdint.h>

enum { WORDS_LETTERS = 26, WORDS_G_CODES = 8, WORDS_M_CODES = 4, WORDS_NO_CODE = -1 };

typedef struct {
    double g[WORDS_G_CODES];
    int32_t m[WORDS_M_CODES];
    double values[WORDS_LETTERS]; /* of the other letters */
    uint32_t letters;             /* bit 0 for A, and so on */
    bool marked;                  /* it has a mark, such as (APPLIED) */
    bool incomplete;              /* something in it has no place here */
} decoded_words;

void words_decode(const char *text, uint32_t length, decoded_words *words);

#endif
