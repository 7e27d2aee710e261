// SPDX-License-Identifier: GPL-3.0-or-later
// Whether what lies between a train of pulses looks like the lines of a mode. Speech, Morse and
// RTTY have rhythms too, and so has any picture with an upright edge in it.
#pragma once

#include "sstv/receive/acquire/tone_bank.h"
#include "sstv/receive/rhythm.h"

/// How many lines back a train is followed.
enum { SC_TRAIN_LINES = 24 };

typedef struct {
    const sc_sstv_mode *mode;
    int tone;
    double period_ms;
    int count;
    int64_t end_ms[SC_TRAIN_LINES]; ///< of each pulse, the latest first

    double offset_hz;
    double misfit; ///< of the pulse length and the period, in squared standard deviations
} sc_pulse_train;

/// If the lines fit, fills in the train's offset and misfit.
bool sc_line_shape_fits(const sc_tone_bank *bank, sc_pulse_train *train);
