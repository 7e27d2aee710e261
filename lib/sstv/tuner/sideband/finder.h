// SPDX-License-Identifier: GPL-3.0-or-later
// Finds where a single sideband's carrier would be, from tones whose pitch is known: the header's,
// or else the sync pulses, which lie alone beyond one end of the picture's tones.
#pragma once

#include "sstv/tuner/survey.h"

typedef enum {
    SC_SIDEBAND_NONE,
    SC_SIDEBAND_GUESS, ///< the middle of a moving tone, which is right within 450 Hz
    SC_SIDEBAND_LINES,
    SC_SIDEBAND_HEADER,
} sc_sideband_evidence;

typedef struct {
    sc_sideband_evidence evidence;
    int side; ///< 1 for the upper, -1 for the lower
    sc_chirp carrier;
} sc_sideband_signal;

/// `side` is 0 to allow either. The tones are near `near_hz`.
sc_sideband_signal sc_sideband_find(sc_transforms *transforms, const sc_window *window,
                                    const sc_survey *survey, double near_hz, int side);

enum { SC_SIDEBAND_MOST_PULSES = 8 };

/// How a window agrees with a tuning.
typedef struct {
    bool fits; ///< it holds one tone at a time, of SSTV's pitch
    int pulses;
    struct {
        double time_s, carrier_hz, variance_hz;
    } pulse[SC_SIDEBAND_MOST_PULSES]; ///< those that no earlier window had
} sc_sideband_agreement;

sc_sideband_agreement sc_sideband_check(sc_transforms *transforms, const sc_window *window,
                                        const sc_survey *survey, sc_chirp carrier, int side);
