// SPDX-License-Identifier: GPL-3.0-or-later
// Changes the sample rate of sound by any ratio, with a polyphase windowed sinc. The output's first
// sample is at the time of the input's.
#pragma once

#include "base/error.h"

typedef struct sc_audio_resampler sc_audio_resampler;

/// It is flat to 0.42 of the lower rate, and images and aliases are 80 dB down.
sc_audio_resampler *sc_audio_resampler_create(double from_hz, double to_hz, sc_error *error);
void sc_audio_resampler_destroy(sc_audio_resampler *resampler);

/// Goes on until the input is used up or the output is full. Sets `*count` to the number of samples
/// taken, and returns the number given.
size_t sc_audio_resampler_run(sc_audio_resampler *resampler, const float *input, size_t *count,
                              float *output, size_t room);

/// When the input has ended, gives what is left.
size_t sc_audio_resampler_drain(sc_audio_resampler *resampler, float *output, size_t room);
