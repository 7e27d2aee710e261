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
    bool mirrored;
    double speed; ///< 1, or that of a wrong sample rate
    int tone;     ///< as it is heard
    double period_ms;
    int count;
    int64_t end_ms[SC_TRAIN_LINES]; ///< of each pulse, the latest first

    double offset_hz;
    bool unusual;  ///< seldom met, and so more likely to be an upright edge in another picture
    double misfit; ///< of the pulse length and the period, in squared standard deviations
} sc_pulse_train;

/// How far the period may be out, as a fraction.
double sc_train_tolerance(const sc_rhythm *rhythm, double speed);

/// Whether a train with no header is looked for at this offset of its sync tone.
bool sc_train_offset_is_sought(const sc_rhythm *rhythm, double offset_hz, bool mirrored,
                               double speed);

/// If the lines fit, fills in the train's offset and misfit.
bool sc_line_shape_fits(const sc_tone_bank *bank, sc_pulse_train *train);
