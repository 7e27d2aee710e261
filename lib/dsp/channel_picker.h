// SPDX-License-Identifier: GPL-3.0-or-later
// Makes one channel of several by taking the one that sounds most like SSTV, or failing that the
// loudest. Adding them would halve a signal that is on one side only, and cancel one in antiphase.
#pragma once

#include "base/error.h"

typedef struct sc_channel_picker sc_channel_picker;

sc_channel_picker *sc_channel_picker_create(int channels, double rate_hz, sc_error *error);
void sc_channel_picker_destroy(sc_channel_picker *picker);

/// Returns the number of samples given, which is `frames` at most. Of two channels or more it holds
/// a second back, so that it changes over before a picture's header. The samples must be finite.
size_t sc_channel_picker_process(sc_channel_picker *picker, const float *interleaved, size_t frames,
                                 float *mono);

/// When the input has ended, gives what was held back.
size_t sc_channel_picker_drain(sc_channel_picker *picker, float *mono, size_t room);
