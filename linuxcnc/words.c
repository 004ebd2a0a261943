#include "words.h"

/* Longer numbers are no words of a program. */
enum { MOST_DIGITS = 15 };

typedef struct {
    const char *at;
    const char *end;
    int g_count;
    int m_count;
} word_reader;

static bool take(word_reader *reader, char wanted) {
    bool found = reader->at < reader->end && *reader->at == wanted;
    reader->at += found;
    return found;
}

static int read_digits(word_reader *reader, double *digits) {
    int count = 0;
    for (; reader->at < reader->end && *reader->at >= '0' && *reader->at <= '9'; count++) {
        *digits = *digits * 10 + (*reader->at++ - '0');
    }
    return count;
}

static bool read_number(word_reader *reader, double *number) {
    bool negative = !take(reader, '+') && take(reader, '-');
    double digits = 0;
    double divisor = 1;
    int whole = read_digits(reader, &digits);
    int decimals = take(reader, '.') ? read_digits(reader, &digits) : 0;
    for (int i = 0; i < decimals; i++) {
        divisor *= 10;
    }
    *number = (negative ? -digits : digits) / divisor;
    return whole + decimals > 0 && whole <= MOST_DIGITS && decimals <= 2 * MOST_DIGITS;
}

static bool store(word_reader *reader, char letter, double number, decoded_words *words) {
    uint32_t bit = 1u << (letter - 'A');
    if (letter == 'G') {
        if (reader->g_count == WORDS_G_CODES || number < 0) {
            return false;
        }
        words->g[reader->g_count++] = number;
    } else if (letter == 'M') {
        if (reader->m_count == WORDS_M_CODES || number < 0 || number > INT32_MAX || number != (int32_t)number) {
            return false;
        }
        words->m[reader->m_count++] = (int32_t)number;
    } else if (words->letters & bit) {
        return false;
    } else {
        words->values[letter - 'A'] = number;
    }
    words->letters |= bit;
    return true;
}

void words_decode(const char *text, uint32_t length, decoded_words *words) {
    word_reader reader = {text, text + length, 0, 0};
    *words = (decoded_words){0};
    for (int i = 0; i < WORDS_G_CODES; i++) {
        words->g[i] = WORDS_NO_CODE;
    }
    for (int i = 0; i < WORDS_M_CODES; i++) {
        words->m[i] = WORDS_NO_CODE;
    }
    while (reader.at < reader.end) {
        char next = *reader.at++;
        char letter = next >= 'a' && next <= 'z' ? (char)(next - 'a' + 'A') : next;
        if (letter == '(') {
            words->marked = true;
            while (reader.at < reader.end && *reader.at++ != ')') {
            }
        } else if (letter >= 'A' && letter <= 'Z') {
            double number;
            words->incomplete |= !read_number(&reader, &number) || !store(&reader, letter, number, words);
        } else {
            words->incomplete |= letter != ' ';
        }
    }
}
