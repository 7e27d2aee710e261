// SPDX-License-Identifier: GPL-3.0-or-later
// A running spectrogram, for the finders of headers and rhythms. A strength is a tone's energy in
// a window, where noise of the window's power gives 1; so nothing depends on the signal's level.
// Times are in milliseconds since the stream began, and a window is named by its end.
#pragma once

#include "sstv/receive/baseband.h"

#include <math.h>

enum {
    SC_TONES = 64,
    SC_TONE_SPACING_HZ = 50,
    SC_LOWEST_TONE_HZ = 300,      ///< so that tone i mirrors tone SC_TONES - i about the centre
    SC_FINE_TONES = 2 * SC_TONES, ///< the bit window is long enough to need twice as many
    SC_MOST_OFFSET_HZ = 650,      ///< how far off tune a picture is looked for
    /// Operators on the wrong sideband tune until the picture is in their passband, which leaves
    /// its mirror image about this far high.
    SC_MIRRORED_OFFSET_HZ = 200,
    SC_TONE_HISTORY_MS = 1 << 15,
    SC_BRIEF_MS = 5,  ///< the window for short sync pulses
    SC_PULSE_MS = 9,  ///< for the others
    SC_BIT_MS = 25,   ///< for header bits
    SC_BIT_HOP_MS = 5 ///< how often that one is taken
};

typedef struct sc_tone_bank sc_tone_bank;

sc_tone_bank *sc_tone_bank_create(sc_error *error);
void sc_tone_bank_destroy(sc_tone_bank *bank);

/// Takes in the signal's next block.
void sc_tone_bank_update(sc_tone_bank *bank, const sc_baseband *signal);

/// Moves on, or back, to a time that is a whole number of blocks. What it passes over is silent.
void sc_tone_bank_skip(sc_tone_bank *bank, int64_t to_ms);

int64_t sc_tone_bank_now_ms(const sc_tone_bank *bank);

/// Every tone's amplitude, as SC_TONE_UNIT times the root of its strength.
enum { SC_TONE_UNIT = 24 };
const uint8_t *sc_tone_bank_brief(const sc_tone_bank *bank, int64_t ms);
const uint8_t *sc_tone_bank_pulse(const sc_tone_bank *bank, int64_t ms);

/// The same for every fine tone, in the bit window that is centred nearest to `middle_ms`.
const uint8_t *sc_tone_bank_bits(const sc_tone_bank *bank, double middle_ms);

/// The root of one tone's strength in that window.
float sc_tone_bank_bit(const sc_tone_bank *bank, double middle_ms, double hz);

/// The whole signal's amplitude over 2 ms.
float sc_tone_bank_level(const sc_tone_bank *bank, int64_t ms);

static inline int sc_tone_at(double hz)
{
    return (int)lrint((hz - SC_LOWEST_TONE_HZ) * (1.0 / SC_TONE_SPACING_HZ));
}

static inline double sc_fine_tone_hz(int tone)
{
    return SC_LOWEST_TONE_HZ + tone * (SC_TONE_SPACING_HZ / 2.0);
}

static inline bool sc_offset_is_sought(double offset_hz, bool mirrored)
{
    return fabs(offset_hz - (mirrored ? SC_MIRRORED_OFFSET_HZ : 0)) <= SC_MOST_OFFSET_HZ;
}

static inline double sc_tone_hz(int tone)
{
    return SC_LOWEST_TONE_HZ + tone * SC_TONE_SPACING_HZ;
}
