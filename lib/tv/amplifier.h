// SPDX-License-Identifier: GPL-3.0-or-later
// A processing amplifier for composite video of any standard: a back-porch clamp, a gain, and a
// fade to black that touches only the picture. It has no delay.
#pragma once

#include "base/error.h"

#define SC_AMPLIFIER_MOST_GAIN 100.0

typedef struct sc_video_amplifier sc_video_amplifier;

/// At first the clamp is on, the gain 1 and the fade 0.
sc_video_amplifier *sc_video_amplifier_create(double rate_hz, sc_error *error);
void sc_video_amplifier_destroy(sc_video_amplifier *amplifier);

bool sc_video_amplifier_set_gain(sc_video_amplifier *amplifier, double gain, sc_error *error);

/// 0 leaves the picture as it is, and 1 makes it black.
bool sc_video_amplifier_set_fade(sc_video_amplifier *amplifier, double fade, sc_error *error);

void sc_video_amplifier_set_clamp(sc_video_amplifier *amplifier, bool clamp);

void sc_video_amplifier_run(sc_video_amplifier *amplifier, const float *in, float *out,
                            size_t count);
