// SPDX-License-Identifier: GPL-3.0-or-later
// Interleaved samples that follow one another in a file or a pipe, with or without a header.
#pragma once

#include "io/input.h"
#include "io/samples/format.h"

#define SC_ENDLESS UINT64_MAX

typedef struct {
    double rate_hz; ///< 0 if it is not known
    int channels;
    sc_pcm pcm;
    uint64_t bytes_left; ///< of those that a header promised, or SC_ENDLESS
    bool padded;         ///< a byte follows those, to make their number even
} sc_sample_stream;

/// Reads up to `frames` samples of each channel, and returns how many there were.
size_t sc_sample_stream_read(sc_sample_stream *stream, sc_input *input, float *samples,
                             size_t frames);
