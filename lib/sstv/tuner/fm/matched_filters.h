// SPDX-License-Identifier: GPL-3.0-or-later
// A bank of matched filters for a carrier that one tone modulates. In each frame of a few
// milliseconds it weighs every pitch and phase that the tone may have. A filter gathers the
// carrier and five pairs of sidebands, each by its Bessel function, so none of the power is lost.
#pragma once

#include "sstv/tuner/window.h"

enum {
    SC_TONE_HOP = 64,
    SC_TONE_FRAMES = SC_WINDOW_BLOCK / SC_TONE_HOP - 1, ///< frame n is centred on hop n + 1
    SC_TONE_RUNGS = 15,
    SC_TONE_TILTS = 3,
};

/// How deeply each pitch modulates the carrier.
typedef struct {
    int rung; ///< of a ladder of deviations
    int tilt; ///< from 0 for full pre-emphasis, to SC_TONE_TILTS - 1 for none
} sc_tone_depth;

/// That of a 1900 Hz tone.
double sc_tone_deviation_hz(int rung);
int sc_tone_rung(double deviation_hz);

/// The modulation index falls as this power of the pitch.
static inline double sc_tone_tilt_exponent(int tilt)
{
    return (double)tilt / (SC_TONE_TILTS - 1);
}

typedef struct {
    float re[SC_TONE_FRAMES], im[SC_TONE_FRAMES];
} sc_tone_phasors;

typedef struct sc_matched_filters sc_matched_filters;

sc_matched_filters *sc_matched_filters_create(sc_transforms *transforms, sc_error *error);
void sc_matched_filters_destroy(sc_matched_filters *bank);

/// Takes every `stride`th frame of a block, whose signal has a power of 1 and is near 0 Hz.
/// `noise` is the power in 1 Hz.
void sc_matched_filters_load(sc_matched_filters *bank, const sc_window *block, double noise,
                             int stride);

/// Adds the log-likelihood of each depth, over every `stride`th frame.
void sc_matched_filters_score(sc_matched_filters *bank, int stride,
                              float scores[SC_TONE_RUNGS][SC_TONE_TILTS]);

/// Runs the filters of one depth on every frame, for the two functions below.
void sc_matched_filters_match(sc_matched_filters *bank, sc_tone_depth depth);

/// The carrier in each frame, with the modulation taken off. `phases` are unit phasors of where it
/// is thought to be, or NULL if that is unknown.
void sc_matched_filters_carrier(sc_matched_filters *bank, const sc_tone_phasors *phases,
                                sc_tone_phasors *carrier);

/// The modulation, in turns: its mean, given the signal and the carrier's phases.
void sc_matched_filters_modulation(sc_matched_filters *bank, const sc_tone_phasors *phases,
                                   float *turns);
