// SPDX-License-Identifier: GPL-3.0-or-later
// A tone that is keyed on and off without clicks: a Morse ID, or a steady tone for tuning.
#pragma once

#include "base/error.h"

#define SC_MORSE_MAX_LENGTH 32

typedef struct sc_keyer sc_keyer;

/// An `analytic` sample is two floats, I and Q.
sc_keyer *sc_keyer_create(double rate_hz, bool analytic, sc_error *error);
void sc_keyer_destroy(sc_keyer *keyer);

/// Whether Morse code can spell a text. Lower case is sent as upper case.
bool sc_morse_check(const char *text, sc_error *error);

/// The length of a checked text, with the word space before it. 0 if there is nothing to send.
double sc_morse_s(const char *text);

/// Each of these drops what was being sent.
void sc_keyer_start_morse(sc_keyer *keyer, const char *text);
void sc_keyer_start_tone(sc_keyer *keyer, double hz, double seconds);

/// Lifts the key. Reading goes on until the tone has died away.
void sc_keyer_stop(sc_keyer *keyer);

/// Comes up short at the end.
size_t sc_keyer_read(sc_keyer *keyer, float amplitude, float *samples, size_t count);
