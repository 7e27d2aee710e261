// SPDX-License-Identifier: GPL-3.0-or-later
// Samples as SDR programs save them: raw, WAV, RF64, FLAC or SigMF. "-" is standard input.
#pragma once

#include "io/samples/format.h"

typedef enum { SC_SAMPLES_EITHER, SC_SAMPLES_REAL, SC_SAMPLES_COMPLEX } sc_sample_kind;

/// What the user has said. Zero leaves each to the file.
typedef struct {
    const char *format;  ///< of raw samples; a header that gives another is an error
    double rate_hz;      ///< outranks the file's own; NaN is as 0
    sc_sample_kind kind; ///< a file of the other kind is an error
} sc_sample_options;

typedef struct sc_sample_reader sc_sample_reader;

/// With no header and no format, the extension gives the format, unless the file plainly holds
/// floats. With no known extension either, they are floats.
sc_sample_reader *sc_sample_reader_open(const char *path, sc_sample_options options,
                                        sc_error *error);
void sc_sample_reader_destroy(sc_sample_reader *reader);

/// The rate in the options, or else the file's own, or else 0.
double sc_sample_reader_rate_hz(const sc_sample_reader *reader);

/// The file's own rate, or 0.
double sc_sample_reader_stated_rate_hz(const sc_sample_reader *reader);

/// Whether a sample is two floats, I and Q.
bool sc_sample_reader_is_complex(const sc_sample_reader *reader);

/// For messages: the path in quotes, or "standard input".
const char *sc_sample_reader_name(const sc_sample_reader *reader);

/// Sets `count` to the number of samples read, which is under `room` only at the end of the file or
/// when a signal interrupts. They are finite, and they hold even if the reading then failed.
bool sc_sample_reader_read(sc_sample_reader *reader, float *samples, size_t room, size_t *count,
                           sc_error *error);

/// How much has been read, from 0 to 1; NaN for a pipe.
double sc_sample_reader_progress(const sc_sample_reader *reader);
