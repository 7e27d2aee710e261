// SPDX-License-Identifier: GPL-3.0-or-later
// All that a detector must know about a television signal at complex baseband.
#pragma once

#include "tv/system.h"

typedef struct {
    const sc_tv_standard *standard; ///< gives the bandwidth and the emphasis curve
    const sc_tv_system *system;     ///< NULL for FM
    double carrier_hz;              ///< FM: midway between sync tip and white
    bool mirrored;                  ///< AM: the full sideband and the sound are below the carrier
    bool both_sidebands;            ///< AM: the lower one is whole too
    float spike[2];      ///< AM: what the radio adds at 0 Hz, in I and Q, if that is known
    double deviation_hz; ///< FM: peak
    bool negative;       ///< FM: white is the lower frequency
    bool emphasis;
    sc_tv_sound sound;
    bool two_sounds; ///< FM: there is another subcarrier above that one
} sc_atv_tuning;

/// The tuning of a channel, with its carrier at 0 Hz.
sc_atv_tuning sc_atv_tuning_of(const sc_atv_channel *channel);

/// Negative for negative polarity.
double sc_atv_hz_per_volt(const sc_atv_tuning *tuning);

/// What the emphasis does to the lowest frequencies; 1 if there is none.
double sc_atv_low_gain(const sc_atv_tuning *tuning);

enum { SC_ATV_DESCRIPTION_SIZE = 160 };

/// A phrase for people, such as "AM system b, carrier at +1.000 MHz, sound at 5.5 MHz".
void sc_atv_describe(const sc_atv_tuning *tuning, char *text, size_t size);

/// How many samples a detector works on at a time: about half a line.
size_t sc_atv_block(double rate_hz);
