// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/transmit/keyer.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const double dot_s = 0.06;    // 20 words a minute, the most that some licences allow an ID
static const double morse_hz = 1000; // below every tone that an SSTV receiver looks for
static const double edge_s = 0.005;  // a raised cosine this long is heard without clicks

/// Lengths in dots, and the signs, are those of ITU-R M.1677.
enum { DASH = 3, LETTER_SPACE = 3, WORD_SPACE = 7, LONGEST_SIGN = 22 };
enum { MOST_DOTS = WORD_SPACE + SC_MORSE_MAX_LENGTH * LONGEST_SIGN };

static const char *const signs[128] = {
    ['A'] = ".-",     ['B'] = "-...",  ['C'] = "-.-.",   ['D'] = "-..",    ['E'] = ".",
    ['F'] = "..-.",   ['G'] = "--.",   ['H'] = "....",   ['I'] = "..",     ['J'] = ".---",
    ['K'] = "-.-",    ['L'] = ".-..",  ['M'] = "--",     ['N'] = "-.",     ['O'] = "---",
    ['P'] = ".--.",   ['Q'] = "--.-",  ['R'] = ".-.",    ['S'] = "...",    ['T'] = "-",
    ['U'] = "..-",    ['V'] = "...-",  ['W'] = ".--",    ['X'] = "-..-",   ['Y'] = "-.--",
    ['Z'] = "--..",   ['0'] = "-----", ['1'] = ".----",  ['2'] = "..---",  ['3'] = "...--",
    ['4'] = "....-",  ['5'] = ".....", ['6'] = "-....",  ['7'] = "--...",  ['8'] = "---..",
    ['9'] = "----.",  ['/'] = "-..-.", ['.'] = ".-.-.-", [','] = "--..--", ['?'] = "..--..",
    ['-'] = "-....-", ['='] = "-...-", ['+'] = ".-.-.",  ['@'] = ".--.-.", [' '] = "",
};

/// The key's position in each of a row of equal spans.
typedef struct {
    int count;
    bool down[MOST_DOTS];
} keying;

struct sc_keyer {
    double rate_hz;
    bool analytic;
    keying keying;
    double span_s, hz;
    uint64_t read;
    double risen; ///< how far up its edge the tone is, from 0 to 1
};

sc_keyer *sc_keyer_create(double rate_hz, bool analytic, sc_error *error)
{
    if (!sc_check_range("the sample rate", rate_hz, 8000, 192000, "Hz", error))
        return NULL;
    sc_keyer *keyer = sc_allocate(1, sizeof *keyer, error);
    if (keyer)
        *keyer = (sc_keyer){.rate_hz = rate_hz, .analytic = analytic, .span_s = dot_s};
    return keyer;
}

void sc_keyer_destroy(sc_keyer *keyer)
{
    free(keyer);
}

static const char *sign_of(char character)
{
    const unsigned code = (unsigned char)character;
    return code > 127 ? NULL : signs[code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code];
}

bool sc_morse_check(const char *text, sc_error *error)
{
    if (strlen(text) > SC_MORSE_MAX_LENGTH)
        return sc_fail(error, "a Morse ID has at most %d characters", SC_MORSE_MAX_LENGTH);
    for (size_t i = 0; text[i]; i++)
        if (!sign_of(text[i]))
            return sc_fail(error,
                           "character %zu of the Morse ID cannot be sent; use A to Z, 0 to 9, "
                           "spaces and / . , ? - = + @",
                           i + 1);
    return true;
}

static void add(keying *to, bool down, int dots)
{
    for (; dots > 0 && to->count < MOST_DOTS; dots--)
        to->down[to->count++] = down;
}

static keying spell(const char *text)
{
    keying spelt = {0};
    int space = WORD_SPACE;
    for (; *text; text++) {
        for (const char *mark = sign_of(*text); mark && *mark; mark++) {
            add(&spelt, false, space);
            add(&spelt, true, *mark == '-' ? DASH : 1);
            space = 1;
        }
        space = *text == ' ' ? WORD_SPACE : LETTER_SPACE;
    }
    return spelt;
}

double sc_morse_s(const char *text)
{
    const int dots = spell(text).count;
    return dots ? dots * dot_s + edge_s : 0;
}

static void start(sc_keyer *keyer, keying spans, double span_s, double hz)
{
    keyer->keying = spans;
    keyer->span_s = span_s;
    keyer->hz = hz;
    keyer->read = 0;
    keyer->risen = 0;
}

void sc_keyer_start_morse(sc_keyer *keyer, const char *text)
{
    start(keyer, spell(text), dot_s, morse_hz);
}

void sc_keyer_start_tone(sc_keyer *keyer, double hz, double seconds)
{
    start(keyer, (keying){.count = 1, .down = {true}}, fmax(seconds, edge_s), hz);
}

void sc_keyer_stop(sc_keyer *keyer)
{
    keyer->keying.count = 0;
}

size_t sc_keyer_read(sc_keyer *keyer, float amplitude, float *samples, size_t count)
{
    const double step = 1 / (edge_s * keyer->rate_hz);
    size_t done = 0;
    for (; done < count; done++, keyer->read++) {
        const double time_s = (double)keyer->read / keyer->rate_hz;
        const int span = (int)(time_s / keyer->span_s);
        const bool over = span >= keyer->keying.count;
        if (over && keyer->risen < step / 2)
            break;
        const bool down = !over && keyer->keying.down[span];
        keyer->risen = fmin(fmax(keyer->risen + (down ? step : -step), 0), 1);
        const double size = amplitude * (0.5 - 0.5 * cos(M_PI * keyer->risen));
        const double angle = 2 * M_PI * keyer->hz * time_s;
        *samples++ = (float)(size * cos(angle));
        if (keyer->analytic)
            *samples++ = (float)(size * sin(angle));
    }
    return done;
}
