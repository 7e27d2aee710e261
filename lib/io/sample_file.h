// SPDX-License-Identifier: GPL-3.0-or-later
// Files of raw little-endian samples, as SDR programs read and write them. "-" is standard input or
// output. In memory a sample is one float, or two if it is complex, and full scale is 1.
#pragma once

#include "base/error.h"

typedef struct {
    const char *name;
    int floats; ///< in a sample: 1, or 2 for I and Q
    int bytes;  ///< of each of those in the file
} sc_sample_format;

/// f32 or s16 for real samples; cf32, cs16 or cs8 for complex ones. NULL gives the first of them.
const sc_sample_format *sc_sample_format_find(const char *name, bool complex_samples,
                                              sc_error *error);

typedef struct sc_sample_writer sc_sample_writer;

sc_sample_writer *sc_sample_writer_create(const char *path, const sc_sample_format *format,
                                          sc_error *error);
void sc_sample_writer_destroy(sc_sample_writer *writer);

/// Not buffered, so give it thousands of samples at a time. Integer formats clip at full scale.
bool sc_sample_writer_write(sc_sample_writer *writer, const float *samples, size_t count,
                            sc_error *error);

/// The file gets its name now. Without this, it is thrown away.
bool sc_sample_writer_finish(sc_sample_writer *writer, sc_error *error);

typedef struct sc_sample_reader sc_sample_reader;

sc_sample_reader *sc_sample_reader_create(const char *path, const sc_sample_format *format,
                                          sc_error *error);
void sc_sample_reader_destroy(sc_sample_reader *reader);

/// Sets `count` to the number of samples read, which is under `room` only at the end of the file.
bool sc_sample_reader_read(sc_sample_reader *reader, float *samples, size_t room, size_t *count,
                           sc_error *error);

/// How much has been read, from 0 to 1; NaN for a pipe.
double sc_sample_reader_progress(const sc_sample_reader *reader);
