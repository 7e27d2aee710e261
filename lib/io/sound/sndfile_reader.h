// SPDX-License-Identifier: GPL-3.0-or-later
// Whatever libsndfile reads, across joins and through damage. Silence stands for what is lost, so
// that time runs on.
#pragma once

#include "io/input.h"

typedef struct {
    double rate_hz;
    int channels;
} sc_sound_format;

typedef struct {
    int places;
    double first_s, total_s;
} sc_sound_losses;

typedef struct sc_sndfile_reader sc_sndfile_reader;

/// NULL if libsndfile does not know the file. The input must have been rewound to `descriptor`, and
/// must outlive the reader, which tells it of any part that cannot be read.
sc_sndfile_reader *sc_sndfile_reader_create(sc_input *input, int descriptor);
void sc_sndfile_reader_destroy(sc_sndfile_reader *reader);

/// That of the latest read, or before any of the first. It may change where files were joined.
sc_sound_format sc_sndfile_reader_format(const sc_sndfile_reader *reader);

/// Gives interleaved frames of one format in up to `room` floats, and returns the number of frames.
/// That is 0 only at the end.
size_t sc_sndfile_reader_read(sc_sndfile_reader *reader, float *samples, size_t room);

sc_sound_losses sc_sndfile_reader_losses(const sc_sndfile_reader *reader);
double sc_sndfile_reader_progress(const sc_sndfile_reader *reader);
