// SPDX-License-Identifier: GPL-3.0-or-later
// SigMF: raw samples in NAME.sigmf-data, and their rate and format as JSON in NAME.sigmf-meta.
#pragma once

#include "io/samples/stream.h"

#include <limits.h>

typedef struct {
    char data[PATH_MAX], meta[PATH_MAX];
} sc_sigmf_pair;

/// Whether `path` names either file of a pair, or both as NAME.sigmf.
bool sc_sigmf_pair_of(const char *path, sc_sigmf_pair *pair);

typedef struct {
    sc_sample_stream stream;
    uint64_t header_bytes; ///< before the first sample
    char
        dataset[NAME_MAX + 8]; ///< the samples' file in the same folder, if it is not the usual one
} sc_sigmf;

bool sc_sigmf_read(sc_input *meta, sc_sigmf *sigmf, sc_error *error);

/// Opens the samples, and leaves them at the first.
sc_input *sc_sigmf_open(const sc_sigmf_pair *pair, sc_sample_stream *stream, sc_error *error);

/// The text of a .sigmf-meta file.
void sc_sigmf_describe(const sc_sample_format *format, double rate_hz, char *text, size_t room);
