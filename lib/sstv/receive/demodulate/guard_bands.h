// SPDX-License-Identifier: GPL-3.0-or-later
// The bands below and above a picture's tones, where only noise should be.
//
// An FM receiver that is losing its carrier clicks, and de-emphasis puts most of a click below the
// tones. That captures the limiter and streaks the picture with green. So what is found in a guard
// band is taken out of the scan, and is a measure of the noise that came with it.
#pragma once

#include "sstv/receive/demodulate/scan.h"

enum { SC_GUARD_BANDS = 2 };

typedef struct {
    bool bursts[SC_GUARD_BANDS]; ///< below and above: it often has far more than the pulses' noise
    double snr_db; ///< in 2500 Hz, by the noisier band; unlike that of the pulses, echoes do not
                   ///< lower it
} sc_guard_bands;

/// The time base must have been fitted.
sc_guard_bands sc_survey_guard_bands(const sc_baseband *signal, const sc_time_base *base);

/// Takes the bursts in one band out of a scan, and adds to `noise` what they show of it beyond the
/// `known`. Both are in 1 Hz.
void sc_take_bursts(sc_scan *scan, int band, float known, float *noise);
