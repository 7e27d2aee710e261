// SPDX-License-Identifier: GPL-3.0-or-later
// Steps along a train of FSK bits in the tone bank, adding up how well they were heard.
#pragma once

#include "sstv/header.h"
#include "sstv/receive/acquire/tone_bank.h"

/// Amplitudes in the bit window, where noise gives 0.9, and a signal 5 dB under it gives 4: the
/// least for one bit, the least for a train's mean, and one that a picture's own tones seldom give.
#define SC_FAINT_BIT 1.6f
#define SC_LEAST_MEAN_BIT 2.5f
#define SC_BRIGHT_BIT 4.0f

/// The bits of FSK's guard tone that are read.
enum { SC_GUARD_BITS = 4 };

/// How a transmitter's tones are heard.
typedef struct {
    bool mirrored;
    double offset_hz; ///< at SC_CENTRE_HZ
    double speed;     ///< a fast recording spreads the tones, and shortens them
} sc_tuning;

typedef struct {
    const sc_tone_bank *bank;
    sc_tuning tuning;
    double ms, bit_ms;
    double sum;
    int bits, faint, bright;
} sc_bit_reader;

static inline double sc_heard_hz(sc_tuning tuning, double hz)
{
    return SC_CENTRE_HZ + tuning.offset_hz + (hz - SC_CENTRE_HZ) * tuning.speed;
}

/// The same in the tone bank, which is never mirrored.
static inline double sc_bank_hz(sc_tuning tuning, double hz)
{
    return tuning.mirrored ? 2 * SC_CENTRE_HZ - sc_heard_hz(tuning, hz) : sc_heard_hz(tuning, hz);
}

/// The amplitude of a tone in the next bit, which is not passed.
float sc_peek_bit(const sc_bit_reader *reader, double hz);

void sc_read_tone(sc_bit_reader *reader, double hz, int bits);

/// Lowest first.
unsigned sc_read_bits(sc_bit_reader *reader, int count, double one_hz, double zero_hz);
unsigned sc_read_symbol(sc_bit_reader *reader);

/// Reads the guard tone, the start bit and one symbol, if it is the one expected.
bool sc_read_fsk_start(sc_bit_reader *reader, unsigned first_symbol);
