// SPDX-License-Identifier: GPL-3.0-or-later
// An AM or FM television signal at complex baseband to composite video, in volts with blanking
// at 0, and its sound. The carrier may be up to 300 kHz from 0 Hz, at any level.
#pragma once

#include "tv/system.h"

typedef struct sc_atv_demodulator sc_atv_demodulator;

sc_atv_demodulator *sc_atv_demodulator_create(const sc_atv_config *config, sc_error *error);
void sc_atv_demodulator_destroy(sc_atv_demodulator *demodulator);

/// How many samples it works on at a time: about half a line.
size_t sc_atv_demodulator_block(const sc_atv_demodulator *demodulator);

/// Takes one block of I and Q pairs, and writes one block of video. Returns how many samples of
/// audio it wrote, which is fewer. With NULL for `audio`, the sound is not detected.
size_t sc_atv_demodulator_run(sc_atv_demodulator *demodulator, const float *radio, float *video,
                              float *audio);
