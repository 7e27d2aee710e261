// SPDX-License-Identifier: GPL-3.0-or-later
// Saves a picture stream. The path says how:
//
//   a.png     the first picture; the others are a-2.png, a-3.png and so on
//   a.jpg     likewise, as JPEG
//   folder/   each picture under its UTC time and its mode
//   a.y4m     a video, with a frame for each picture
//   -         standard output, or likewise a device: Y4M for a video, or one PNG after another
//
// A name that is made up here never replaces a file.
#pragma once

#include "io/patience.h"
#include "picture/run.h"

typedef struct sc_sink sc_sink;

/// Whether the path is that of a PNG or a JPEG.
bool sc_sink_names_picture(const char *path);

/// Touches no file yet.
sc_sink *sc_sink_create(const char *path, sc_error *error);
void sc_sink_destroy(sc_sink *sink);

/// How long to wait for a pipe's reader. Without this, it is for ever.
void sc_sink_set_patience(sc_sink *sink, sc_patience patience);

/// Makes the folder if one was named, and tells whether a file could be written now.
bool sc_sink_check(const sc_sink *sink, sc_error *error);

/// Saves the picture if this run finishes it. A failure loses that picture only. An interim picture
/// is saved too, in the file that the finished one will replace.
bool sc_sink_write(sc_sink *sink, const sc_run *run, sc_error *error);

/// Saves the picture in progress, if there is one. Should it go on, it keeps that name.
bool sc_sink_flush(sc_sink *sink, sc_error *error);

/// Whether the run is a frame of video that would be saved in a file of its own, after another.
bool sc_sink_would_add_frame(const sc_sink *sink, const sc_run *run);

/// Whether it is, and is the same as the one before.
bool sc_sink_repeats(const sc_sink *sink, const sc_run *run);

/// The file of the picture that the latest write finished, or that flush saved; or NULL.
const char *sc_sink_saved(const sc_sink *sink);
