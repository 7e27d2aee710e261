// SPDX-License-Identifier: GPL-3.0-or-later
// Raw samples in a format that the caller knows.
#pragma once

#include "io/samples/reader.h"
#include "io/samples/writer.h"

static inline sc_sample_writer *
sc_sample_writer_create(const char *path, const sc_sample_format *format, sc_error *error)
{
    return sc_sample_writer_open(path, format, 0, error);
}

static inline sc_sample_reader *
sc_sample_reader_create(const char *path, const sc_sample_format *format, sc_error *error)
{
    const sc_sample_options options = {format->name, 0, SC_SAMPLES_EITHER};
    return sc_sample_reader_open(path, options, error);
}
