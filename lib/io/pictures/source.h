// SPDX-License-Identifier: GPL-3.0-or-later
// Plays a picture, a video, a camera, or a folder of pictures as a slide show, on one clock.
#pragma once

#include "io/input.h"
#include "picture/run.h"

typedef struct sc_source sc_source;

/// It has nothing to play until it is given a path. Each still lasts `dwell_s`.
sc_source *sc_source_create(double dwell_s, bool repeat, sc_error *error);
void sc_source_destroy(sc_source *source);

/// Plays this next. If it cannot be read, what was playing goes on.
bool sc_source_play(sc_source *source, const char *path, sc_error *error);

bool sc_source_set_dwell(sc_source *source, double dwell_s, sc_error *error);

/// After a failure, reading goes on with the folder's next picture, if there is one.
sc_read sc_source_read(sc_source *source, sc_run *run, sc_error *error);
