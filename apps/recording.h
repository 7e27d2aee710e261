// SPDX-License-Identifier: GPL-3.0-or-later
// A file of sound, or of I and Q, played through the SSTV receiver.
#pragma once

#include "io/input.h"
#include "sstv/receive/receiver.h"
#include "sstv/tuner/tuner.h"

typedef struct app_recording app_recording;

/// Takes over the file, even if it fails. The options' rate is taken from it.
app_recording *app_recording_create(sc_input *file, sc_receiver_options options, sc_error *error);

/// What the user has said of a file. Zero leaves each to the file.
typedef struct {
    bool iq;
    const char *format; ///< of raw samples
    double rate_hz;
    sc_tuner_options tuner; ///< but for its rates
} app_recording_kind;

app_recording *app_recording_open(const char *path, const app_recording_kind *kind,
                                  sc_receiver_options options, sc_error *error);
void app_recording_destroy(app_recording *recording);

/// For messages.
const char *app_recording_name(const app_recording *recording);

/// The end of a message that suggests --iq, if this sound could be I and Q; otherwise empty.
const char *app_recording_hint(const app_recording *recording);

/// False at the end. Ctrl-C ends the sound, and the picture in progress is still given.
/// `label`, unless it is NULL, names a progress bar.
bool app_recording_read(app_recording *recording, const char *label, sc_run *run);

/// Whether the end was a failure to read.
bool app_recording_failed(const app_recording *recording, sc_error *error);

/// Whether part of the sound was missing. `warning` says where.
bool app_recording_damaged(const app_recording *recording, sc_error *warning);

/// The fraction read so far, or NaN.
double app_recording_progress(const app_recording *recording);
