// SPDX-License-Identifier: GPL-3.0-or-later
// Recovers television sound from its FM or AM carrier. The carrier is taken relative to the
// vision carrier, as in an intercarrier receiver, so a tuning error does not move it.
#pragma once

#include "tv/system.h"

typedef struct sc_sound_detector sc_sound_detector;

/// It works on `block` samples at a time.
sc_sound_detector *sc_sound_detector_create(const sc_tv_sound *sound, double rate_hz,
                                            double audio_rate_hz, size_t block, sc_error *error);
void sc_sound_detector_destroy(sc_sound_detector *detector);

/// Returns how many audio samples it wrote: within one of the block's share, and so fewer than
/// `block`. `q` is NULL for a real signal.
size_t sc_sound_detector_run(sc_sound_detector *detector, const float *i, const float *q,
                             float *audio);
