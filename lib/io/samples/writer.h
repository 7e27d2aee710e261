// SPDX-License-Identifier: GPL-3.0-or-later
// Samples to a raw, WAV or SigMF file, which appears whole or not at all. "-" is standard output.
#pragma once

#include "io/samples/format.h"

/// The format called `name`. With NULL, it is the one that the path's extension stands for; 16 bits
/// for WAV; and otherwise floats.
const sc_sample_format *sc_sample_format_to_write(const char *path, const char *name,
                                                  bool complex_samples, sc_error *error);

typedef struct sc_sample_writer sc_sample_writer;

/// A path that ends in .wav gives WAV. One that ends in .sigmf, .sigmf-data or .sigmf-meta gives
/// both files of a SigMF pair.
sc_sample_writer *sc_sample_writer_open(const char *path, const sc_sample_format *format,
                                        double rate_hz, sc_error *error);
void sc_sample_writer_destroy(sc_sample_writer *writer);

/// Not buffered, so give it thousands of samples at a time. Integer formats clip at full scale.
bool sc_sample_writer_write(sc_sample_writer *writer, const float *samples, size_t count,
                            sc_error *error);

/// The file gets its name now. Without this, it is thrown away.
bool sc_sample_writer_finish(sc_sample_writer *writer, sc_error *error);
