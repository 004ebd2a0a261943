#include <stdio.h>
#include <string.h>

#include "../words.h"

static int failures;

#define EXPECT(text, condition)                                                                                        \
    do {                                                                                                               \
        decoded_words words;                                                                                           \
        words_decode(text, (uint32_t)strlen(text), &words);                                                            \
        if (!(condition)) {                                                                                            \
            failures++;                                                                                                \
            fprintf(stderr, "\"%s\" does not give %s\n", text, #condition);                                            \
        }                                                                                                              \
    } while (0)

#define VALUE(letter) words.values[(letter) - 'A']

int main(void) {
    const char *tapping = "G17 G21 G90 G95 G99 G84.2 X+10. Y.5 Z-6.1 R2. F1.25 (HANDOVER)";
    EXPECT(tapping, words.g[5] == 84.2 && words.g[6] == WORDS_NO_CODE && words.m[0] == WORDS_NO_CODE);
    EXPECT(tapping, VALUE('X') == 10 && VALUE('Y') == 0.5 && VALUE('Z') == -6.1 && VALUE('F') == 1.25);
    EXPECT(tapping, words.marked && !words.incomplete && !(words.letters & 1u << ('H' - 'A')));
    EXPECT("t02m06", VALUE('T') == 2 && words.m[0] == 6 && words.letters == (1u << 19 | 1u << 12) && !words.marked);
    EXPECT("M0", words.m[0] == 0 && words.m[1] == WORDS_NO_CODE && !words.incomplete);
    EXPECT("", words.letters == 0 && !words.incomplete);
    EXPECT("G55 (M3", words.marked && words.m[0] == WORDS_NO_CODE);

    EXPECT("M3 $1", words.incomplete);
    EXPECT("M3.5", words.incomplete && words.m[0] == WORDS_NO_CODE);
    EXPECT("M99999999999", words.incomplete && words.m[0] == WORDS_NO_CODE);
    EXPECT("M1 M2 M3 M4 M5", words.incomplete && words.m[3] == 4);
    EXPECT("G1 G2 G3 G4 G5 G6 G7 G8 G9", words.incomplete && words.g[7] == 8);
    EXPECT("P1 P2", words.incomplete && VALUE('P') == 1);
    EXPECT("S-", words.incomplete && words.letters == 0);
    return failures > 0;
}
