// SPDX-License-Identifier: GPL-3.0-or-later
// The ffmpeg program, as a translator from what the libraries cannot open into WAV, PNG or Y4M.
#pragma once

#include "io/input.h"

typedef enum {
    SC_FFMPEG_SOUND,
    SC_FFMPEG_STILL,
    SC_FFMPEG_STORED_STILL, ///< not turned upright
    SC_FFMPEG_VIDEO,        ///< with BT.601's colours
    SC_FFMPEG_HD_VIDEO,     ///< whose colours are BT.709's, and stay so
    SC_FFMPEG_SOUND_TRACK,  ///< on the same clock as SC_FFMPEG_VIDEO, whichever track starts first
} sc_ffmpeg_job;

typedef struct sc_ffmpeg sc_ffmpeg;

/// Starts translating a file, which may then be closed. Fails unless ffmpeg gives something.
sc_ffmpeg *sc_ffmpeg_start(sc_input *file, sc_ffmpeg_job job, sc_error *error);

typedef struct {
    int width, height;
    char matrix[16]; ///< as ffmpeg names it, such as bt709; empty if the file does not say
} sc_video_facts;

/// Asks the ffprobe program about a file's video. All zero if it cannot tell.
sc_video_facts sc_ffmpeg_probe(sc_input *file);

/// Starts on a Video4Linux device.
sc_ffmpeg *sc_ffmpeg_start_camera(const char *device, sc_patience patience, sc_error *error);

/// Stops the program.
void sc_ffmpeg_destroy(sc_ffmpeg *ffmpeg);

/// When the translation has been read to its end: whether that is because the program gave up.
bool sc_ffmpeg_failed(sc_ffmpeg *ffmpeg, sc_error *error);

/// The translation.
sc_input *sc_ffmpeg_output(const sc_ffmpeg *ffmpeg);
