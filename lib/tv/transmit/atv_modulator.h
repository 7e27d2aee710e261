// SPDX-License-Identifier: GPL-3.0-or-later
// Composite video and sound to complex baseband: vestigial-sideband AM, or FM.
#pragma once

#include "tv/system.h"

typedef struct sc_atv_modulator sc_atv_modulator;

/// With `live`, the sound has a clock of its own, and the video is not meant to wait for it.
sc_atv_modulator *sc_atv_modulator_create(const sc_atv_config *config, bool live, sc_error *error);
void sc_atv_modulator_destroy(sc_atv_modulator *modulator);

/// Change FM's settings, which have the meanings of sc_atv_config.
bool sc_atv_modulator_set_deviation(sc_atv_modulator *modulator, double deviation_hz,
                                    sc_error *error);
bool sc_atv_modulator_set_polarity(sc_atv_modulator *modulator, const char *polarity,
                                   sc_error *error);
bool sc_atv_modulator_set_emphasis(sc_atv_modulator *modulator, bool emphasis, sc_error *error);

/// Queues audio, and returns how much there was room for. With no sound carrier it is dropped.
size_t sc_atv_modulator_write_sound(sc_atv_modulator *modulator, const float *audio, size_t count);

/// How many samples of video the queued audio lasts. After them the sound carrier is silent.
size_t sc_atv_modulator_sound_lasts(const sc_atv_modulator *modulator);

/// Writes a pair of I and Q, of magnitude under 1, for each sample of composite.
void sc_atv_modulator_run(sc_atv_modulator *modulator, const float *composite, float *out,
                          size_t count);
