// SPDX-License-Identifier: GPL-3.0-or-later
// A discriminator for FM television, with threshold extension.
//
// Below about 12 dB, noise now and then carries the phase round a whole turn, which is a click.
// Most of the signal's power is near its centre, so a narrower copy of it has far fewer. The phase
// is then unwrapped about that copy's, which keeps the whole bandwidth and only the copy's clicks.
#pragma once

#include "tv/receive/radio/tuning.h"

typedef struct sc_tv_fm_detector sc_tv_fm_detector;

/// It works on `block` samples at a time, a multiple of 8.
sc_tv_fm_detector *sc_tv_fm_detector_create(const sc_atv_tuning *tuning, double rate_hz,
                                            size_t block, sc_error *error);
void sc_tv_fm_detector_destroy(sc_tv_fm_detector *detector);

/// Takes I and Q pairs, and writes volts, with the emphasis still on them. Without emphasis,
/// blanking is near 0; with it, the carrier's own frequency is.
void sc_tv_fm_detector_run(sc_tv_fm_detector *detector, const float *radio, float *video);
