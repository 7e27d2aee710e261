// SPDX-License-Identifier: GPL-3.0-or-later
// Makes one channel of several by taking the one with most signal. Adding them would halve a
// signal that is on one side only, and cancel one that is in antiphase.
#pragma once

#include "base/error.h"

typedef struct sc_channel_picker sc_channel_picker;

/// Only what lies within about an octave of `centre_hz` counts, so hum and DC do not.
sc_channel_picker *sc_channel_picker_create(int channels, double rate_hz, double centre_hz,
                                            sc_error *error);
void sc_channel_picker_destroy(sc_channel_picker *picker);

/// The choice is made once for each call. The samples must be finite.
void sc_channel_picker_process(sc_channel_picker *picker, const float *interleaved, size_t frames,
                               float *mono);
