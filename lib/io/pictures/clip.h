// SPDX-License-Identifier: GPL-3.0-or-later
// The pictures of one file: a still, Y4M, or through ffmpeg any video or a camera.
#pragma once

#include "io/input.h"
#include "picture/run.h"

typedef struct sc_clip sc_clip;

/// Whether the path is a Video4Linux device, which cannot be read as a file.
bool sc_clip_is_camera(const char *path);

sc_clip *sc_clip_open(const char *path, sc_patience patience, sc_error *error);

/// From an input of which nothing has been read. On success the clip has taken it over.
sc_clip *sc_clip_adopt(sc_input *input, sc_error *error);
void sc_clip_close(sc_clip *clip);

/// Whole, finished, opaque pictures from time 0. A still has no duration and no frame rate.
sc_read sc_clip_read(sc_clip *clip, sc_run *run, sc_error *error);

/// The fraction read so far, or NaN.
double sc_clip_progress(const sc_clip *clip);
