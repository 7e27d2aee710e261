// SPDX-License-Identifier: GPL-3.0-or-later
// Saves a picture stream. The path says how:
//
//   a.png     the first picture; the others are a-2.png, a-3.png and so on
//   folder/   each picture under its UTC time and its mode
//   a.y4m     a video, with a frame for each picture
//   -         standard output, or likewise a device: Y4M for a video, or one PNG after another
//
// A name that is made up here never replaces a file.
#pragma once

#include "picture/run.h"

typedef struct sc_sink sc_sink;

/// Touches no file yet.
sc_sink *sc_sink_create(const char *path, sc_error *error);
void sc_sink_destroy(sc_sink *sink);

/// Makes the folder if one was named, and tells whether a file could be written now.
bool sc_sink_check(const sc_sink *sink, sc_error *error);

/// Saves the picture if this run finishes it. A failure loses that picture only.
bool sc_sink_write(sc_sink *sink, const sc_run *run, sc_error *error);

/// Saves the picture in progress, if there is one. Should it go on, it keeps that name.
bool sc_sink_flush(sc_sink *sink, sc_error *error);

/// The PNG that the latest write or flush saved, or NULL.
const char *sc_sink_saved(const sc_sink *sink);
