// SPDX-License-Identifier: GPL-3.0-or-later
// Puts audio on television's sound carrier, at the sample rate of the video.
#pragma once

#include "tv/system.h"

typedef struct sc_sound_modulator sc_sound_modulator;

/// The most samples that one call may ask for.
enum { SC_SOUND_CHUNK = 1024 };

/// `live` audio has a clock of its own, which is followed to 1000 ppm, and may come in bursts.
sc_sound_modulator *sc_sound_modulator_create(const sc_atv_channel *channel, bool live,
                                              sc_error *error);
void sc_sound_modulator_destroy(sc_sound_modulator *modulator);

/// Queues audio, with full scale at 1, and returns how much there was room for.
size_t sc_sound_modulator_write(sc_sound_modulator *modulator, const float *audio, size_t count);

/// How many samples the queued audio lasts. After them the carrier is silent.
size_t sc_sound_modulator_lasts(const sc_sound_modulator *modulator);

/// The largest amplitude of a carrier whose level is 1.
float sc_sound_modulator_peak(const sc_tv_sound *sound);

/// An FM subcarrier, as real samples.
void sc_sound_modulator_real(sc_sound_modulator *modulator, float level, float *out, size_t count);

/// An FM or AM carrier, as pairs of I and Q.
void sc_sound_modulator_complex(sc_sound_modulator *modulator, float level, float *out,
                                size_t count);
