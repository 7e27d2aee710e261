// SPDX-License-Identifier: GPL-3.0-or-later
// A sound file played through the SSTV receiver.
#pragma once

#include "io/input.h"
#include "sstv/receive/receiver.h"

typedef struct app_recording app_recording;

/// Takes over the file, even if it fails. The options' rate is taken from it.
app_recording *app_recording_create(sc_input *file, sc_receiver_options options, sc_error *error);
void app_recording_destroy(app_recording *recording);

/// False at the end. Ctrl-C ends the sound, and the picture in progress is still given.
/// `label`, unless it is NULL, names a progress bar.
bool app_recording_read(app_recording *recording, const char *label, sc_run *run);

/// Whether the end was a failure to read.
bool app_recording_failed(const app_recording *recording, sc_error *error);

/// The fraction read so far, or NaN.
double app_recording_progress(const app_recording *recording);
