// SPDX-License-Identifier: GPL-3.0-or-later
// One channel of sound to a file that appears whole or not at all.
#pragma once

#include "base/error.h"

typedef struct sc_sound_writer sc_sound_writer;

/// The extension chooses .flac, .ogg, .mp3 or 16-bit .wav. "-" is WAV on standard output.
sc_sound_writer *sc_sound_writer_open(const char *path, double rate_hz, sc_error *error);

/// Throws the file away unless it was finished.
void sc_sound_writer_close(sc_sound_writer *writer);

/// Samples beyond 1 are clipped.
bool sc_sound_writer_write(sc_sound_writer *writer, const float *samples, size_t count,
                           sc_error *error);
bool sc_sound_writer_finish(sc_sound_writer *writer, sc_error *error);
