// SPDX-License-Identifier: GPL-3.0-or-later
// Plays a picture, a video, a camera, or a folder of pictures as a slide show, on one clock.
#pragma once

#include "io/input.h"
#include "picture/run.h"

typedef struct sc_source sc_source;

/// A pipe is not opened until the first read, as that may wait. Anything else is checked now.
sc_source *sc_source_create(const char *path, bool repeat, sc_patience patience, sc_error *error);
void sc_source_destroy(sc_source *source);

/// A still lasts `dwell_s`. After a failure, reading goes on with the folder's next picture, if
/// there is one.
sc_read sc_source_read(sc_source *source, double dwell_s, sc_run *run, sc_error *error);
