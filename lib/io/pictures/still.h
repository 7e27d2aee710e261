// SPDX-License-Identifier: GPL-3.0-or-later
// A still picture from a file: PNG, JPEG, or through ffmpeg BMP, WebP, GIF, TIFF and others.
#pragma once

#include "io/input.h"
#include "picture/picture.h"

/// The picture stands upright, keeps its alpha, and is reduced if a side is over SC_MAX_SIDE.
sc_picture *sc_still_load(const char *path, sc_error *error);

/// The same, from an input of which nothing has been read.
sc_picture *sc_still_read(sc_input *input, sc_error *error);

/// Whether the input begins as a still picture does.
bool sc_still_recognised(const sc_input *input);
