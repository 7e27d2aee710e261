// SPDX-License-Identifier: GPL-3.0-or-later
// Where tv-decode's frames and sound go.
#pragma once

#include "picture/run.h"

enum { APP_TV_AUDIO_RATE_HZ = 48000 };

typedef struct app_tv_programme app_tv_programme;

/// `sound` may be NULL.
app_tv_programme *app_tv_programme_open(const char *pictures, const char *sound, sc_error *error);

/// Throws away what has not been finished.
void app_tv_programme_close(app_tv_programme *programme);

/// A video starts with its first whole frame, and its sound starts at the same instant. A single
/// picture is the last whole frame, which has had the longest to settle. Failing any, either is the
/// last frame that was `locked`.
bool app_tv_programme_frame(app_tv_programme *programme, const sc_run *frame, bool locked,
                            sc_error *error);
bool app_tv_programme_sound(app_tv_programme *programme, const float *audio, size_t count,
                            sc_error *error);

typedef enum { APP_TV_NO_FRAME, APP_TV_PART_OF_A_FRAME, APP_TV_WHOLE_FRAME } app_tv_outcome;

app_tv_outcome app_tv_programme_outcome(const app_tv_programme *programme);
bool app_tv_programme_finish(app_tv_programme *programme, sc_error *error);
