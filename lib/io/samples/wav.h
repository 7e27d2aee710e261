// SPDX-License-Identifier: GPL-3.0-or-later
// PCM and float WAV and RF64, as a stream. libsndfile believes the length in the header, which a
// recorder that writes to a pipe, was cut off, or ran past 4 GB has left wrong.
#pragma once

#include "io/samples/stream.h"

enum { SC_WAV_HEADER_BYTES = 80 };

bool sc_wav_recognised(const sc_input *input);

/// Reads up to the first sample. False if this is not such a WAV file.
bool sc_wav_begin(sc_sample_stream *stream, sc_input *input);

/// Where the promised bytes end: goes on if samples follow after all, or another WAV of the kind.
bool sc_wav_resume(sc_sample_stream *stream, sc_input *input);

/// The header for `stream.bytes_left` bytes of samples. Past 4 GB it is that of RF64.
void sc_wav_header(sc_sample_stream stream, uint8_t header[SC_WAV_HEADER_BYTES]);
