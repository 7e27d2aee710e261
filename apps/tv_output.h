// SPDX-License-Identifier: GPL-3.0-or-later
// Frames, and their sound, to a file of composite video or of radio samples.
#pragma once

#include "radio_options.h"

#include "io/sound/sound_reader.h"
#include "picture/run.h"

typedef struct app_tv_output app_tv_output;

/// `sound` may be NULL, and stays the caller's. Its rate must be the radio's audio rate.
app_tv_output *app_tv_output_open(const char *path, const app_radio *radio, sc_sound_reader *sound,
                                  sc_error *error);
void app_tv_output_close(app_tv_output *output);

/// Writes the frame, but no more than `*samples_left`, which it counts down.
bool app_tv_output_write(app_tv_output *output, const sc_run *frame, uint64_t *samples_left,
                         sc_error *error);

/// The file gets its name now. Without this, it is thrown away.
bool app_tv_output_finish(app_tv_output *output, sc_error *error);
