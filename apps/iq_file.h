// SPDX-License-Identifier: GPL-3.0-or-later
// A file of I and Q played through the SSTV tuner, which makes it audio.
#pragma once

#include "sstv/tuner/tuner.h"

typedef struct app_iq_file app_iq_file;

/// `format`, and the options' rate, may be NULL and 0 if the file says. The audio comes at
/// SC_TUNER_AUDIO_RATE_HZ.
app_iq_file *app_iq_file_open(const char *path, const char *format, sc_tuner_options options,
                              sc_error *error);
void app_iq_file_close(app_iq_file *file);

const char *app_iq_file_name(const app_iq_file *file);

/// Returns 0 only at the end. Ctrl-C ends the file, and the audio that the tuner holds still comes.
size_t app_iq_file_read(app_iq_file *file, float *audio, size_t room);

/// Whether the end was a failure to read.
bool app_iq_file_failed(const app_iq_file *file, sc_error *error);

/// The fraction read so far, or NaN.
double app_iq_file_progress(const app_iq_file *file);
