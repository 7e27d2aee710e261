// SPDX-License-Identifier: GPL-3.0-or-later
// A television signal whose tuning is known, to video at the detector's own level, and its sound.
#pragma once

#include "tv/receive/radio/am_detector.h"

typedef struct sc_tv_front_end sc_tv_front_end;

typedef struct {
    double rate_hz;       ///< of the radio's samples
    int interpolation;    ///< 1, or 2 for video at twice that rate
    double audio_rate_hz; ///< 0 for no sound
} sc_atv_rates;

sc_tv_front_end *sc_tv_front_end_create(const sc_atv_tuning *tuning, sc_atv_rates rates,
                                        sc_error *error);
void sc_tv_front_end_destroy(sc_tv_front_end *front);

/// Takes sc_atv_block() pairs of I and Q, and writes that many samples of video, times the
/// interpolation. Returns how many of audio it wrote, which is fewer, and silent if the signal has
/// none. `audio` may be NULL.
size_t sc_tv_front_end_run(sc_tv_front_end *front, const float *radio, float *video, float *audio);

/// NULL for FM.
sc_am_detector *sc_tv_front_end_am(const sc_tv_front_end *front);
