// SPDX-License-Identifier: GPL-3.0-or-later
// PCM and float WAV as a stream. libsndfile believes the length in the header, which a recorder
// that writes to a pipe, or was cut off, has left at 0 or at 2 GB.
#pragma once

#include "io/input.h"

typedef struct {
    int rate_hz, channels;
    int sample_bytes;
    bool floating;
    uint64_t bytes_left;
} sc_wav;

/// Reads up to the first sample. False if this is not such a WAV file.
bool sc_wav_begin(sc_wav *wav, sc_input *input);

/// Reads up to `frames` frames of interleaved samples, and returns how many there were.
size_t sc_wav_read(sc_wav *wav, sc_input *input, float *samples, size_t frames);
