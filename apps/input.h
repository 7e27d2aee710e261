// SPDX-License-Identifier: GPL-3.0-or-later
// The INPUT of a command: a picture, a video, an SSTV recording, or pattern:NAME.
#pragma once

#include "io/input.h"
#include "picture/run.h"

typedef struct app_input app_input;

/// A pattern is drawn at `raster`. One that moves has `frame_rate_hz` frames a second and no end.
app_input *app_input_open(const char *name, sc_raster raster, double frame_rate_hz,
                          sc_error *error);
void app_input_close(app_input *input);

/// A still is one run at time 0, with no duration. A recording may hold no picture at all.
sc_read app_input_read(app_input *input, sc_run *run, sc_error *error);

bool app_input_is_recording(const app_input *input);

/// The fraction read so far, or NaN.
double app_input_progress(const app_input *input);
