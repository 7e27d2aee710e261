// SPDX-License-Identifier: GPL-3.0-or-later
// The ffmpeg program, as a translator from what the libraries cannot open into WAV, PNG or Y4M.
#pragma once

#include "io/input.h"

typedef enum { SC_FFMPEG_SOUND, SC_FFMPEG_STILL, SC_FFMPEG_VIDEO } sc_ffmpeg_job;

typedef struct sc_ffmpeg sc_ffmpeg;

/// Starts translating a file, which may then be closed. Fails unless ffmpeg gives something.
sc_ffmpeg *sc_ffmpeg_start(sc_input *file, sc_ffmpeg_job job, sc_error *error);

/// Starts on a Video4Linux device.
sc_ffmpeg *sc_ffmpeg_start_camera(const char *device, sc_error *error);

/// Stops the program.
void sc_ffmpeg_destroy(sc_ffmpeg *ffmpeg);

/// The translation.
sc_input *sc_ffmpeg_output(const sc_ffmpeg *ffmpeg);
