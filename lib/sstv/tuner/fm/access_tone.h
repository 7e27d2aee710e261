// SPDX-License-Identifier: GPL-3.0-or-later
// The low tone (CTCSS) that opens a repeater. It swings the carrier by several radians, so it must
// be taken off before the carrier can be seen.
#pragma once

#include "sstv/tuner/survey.h"

/// It adds Re((start + growth * t) * exp(2 pi j * hz * t)) turns to the phase. The growth takes up
/// an error in the frequency.
typedef struct {
    double hz; ///< 0 if there is none
    double start[2], growth[2];
} sc_access_tone;

/// Looks at the signal about `carrier_hz`, for a tone of `pitch_hz` or, given 0, of any pitch.
sc_access_tone sc_access_tone_find(const sc_survey *survey, double carrier_hz, double pitch_hz,
                                   sc_transforms *transforms, sc_window *scratch);

/// The same tone, a hop later.
void sc_access_tone_advance(sc_access_tone *tone);

/// The phase at every `stride`th sample of the window, `count` times.
void sc_access_tone_turns(const sc_access_tone *tone, int stride, float *turns, int count);

/// The tone of this pitch that best fits a phase, given at `count` times across the window.
sc_access_tone sc_access_tone_fit(double hz, const float *turns, int count);
