// SPDX-License-Identifier: GPL-3.0-or-later
// An AM or FM television signal at complex baseband to composite video, in volts with blanking
// at 0, and its sound. The carrier may be anywhere in the band, at any level. Whatever is not
// given is worked out from the signal, and again whenever that has been lost.
#pragma once

#include "tv/receive/radio/tuning.h"

typedef struct sc_atv_demodulator sc_atv_demodulator;

typedef struct {
    /// The standard, the modulation and the polarity may be "auto", and the deviation and the sound
    /// subcarrier NaN. With the modulation "auto", all of FM's settings are worked out.
    sc_atv_config given;
    bool find_emphasis;
    bool doubled; ///< the video has twice the radio's sample rate
} sc_atv_reception;

/// Below this rate the video must be doubled to hold every colour system.
#define SC_ATV_DOUBLING_RATE_HZ 10.6e6

sc_atv_demodulator *sc_atv_demodulator_create(const sc_atv_reception *reception, sc_error *error);
void sc_atv_demodulator_destroy(sc_atv_demodulator *demodulator);

/// How many samples it takes at a time: about half a line.
size_t sc_atv_demodulator_block(const sc_atv_demodulator *demodulator);

/// Takes one block of I and Q pairs, and writes one block of video, or two if that is doubled.
/// Returns how many samples of audio it wrote, which is fewer. With NULL for `audio`, the sound is
/// not detected.
size_t sc_atv_demodulator_run(sc_atv_demodulator *demodulator, const float *radio, float *video,
                              float *audio);

/// How many samples it needs in order to work a signal out: a whole number of blocks.
size_t sc_atv_demodulator_preview_size(const sc_atv_demodulator *demodulator);

/// Whether it has no signal, and would make use of a preview.
bool sc_atv_demodulator_searching(const sc_atv_demodulator *demodulator);

/// Shows it the samples that it is about to run on, so that it is right from the first of them.
/// Otherwise it learns from those that have gone by.
void sc_atv_demodulator_preview(sc_atv_demodulator *demodulator, const float *radio, size_t count);

typedef struct {
    bool found;
    sc_atv_tuning signal; ///< as it is, whatever was given
    const char *conflict; ///< the setting that it plainly disagrees with, or NULL
} sc_atv_finding;

sc_atv_finding sc_atv_demodulator_finding(const sc_atv_demodulator *demodulator);

/// Whether a finding is worth telling to someone who knows the one before.
bool sc_atv_finding_is_news(const sc_atv_finding *before, const sc_atv_finding *now);
