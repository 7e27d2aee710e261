// SPDX-License-Identifier: GPL-3.0-or-later
// Finds the carrier of narrow FM, even where the modulation leaves it no power.
//
// The sidebands of one tone mirror each other, so the product of each pair is a steady line at
// twice the carrier's frequency, whatever the tone does. This is a squaring loop that leaves out
// the cross terms, and gives the odd pairs the sign that makes all of them add. Its line has no
// null. A single sideband gives no such product, which is what tells the two apart.
#pragma once

#include "sstv/tuner/fm/access_tone.h"

typedef struct {
    sc_heard heard;
    bool has_line; ///< if not, the carrier is only the centre of the power
    bool steady;   ///< the line holds most of the power
    sc_chirp carrier;
    sc_access_tone access_tone;
    double power, noise; ///< the noise is that in 1 Hz
    double clear_hz;     ///< from the carrier to the nearest strong neighbour
} sc_fm_signal;

typedef struct {
    sc_chirp expected;
    sc_access_tone expected_tone;
    bool following;        ///< the signal was lately where it is expected
    bool pinned;           ///< look nowhere else
    double access_tone_hz; ///< 0 to find it; negative for none
} sc_fm_hints;

typedef struct sc_fm_finder sc_fm_finder;

sc_fm_finder *sc_fm_finder_create(sc_transforms *transforms, sc_error *error);
void sc_fm_finder_destroy(sc_fm_finder *finder);

/// With nothing heard, the carrier is the expected one.
sc_fm_signal sc_fm_finder_look(sc_fm_finder *finder, const sc_window *window,
                               const sc_survey *survey, sc_fm_hints hints);
