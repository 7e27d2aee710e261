// SPDX-License-Identifier: GPL-3.0-or-later
// A picture as it comes out of a file: perhaps too large for a stream, and perhaps on its side.
#pragma once

#include "picture/picture.h"

/// The most that a picture file may hold.
#define SC_MAX_FILE_PIXELS 128000000
#define SC_MAX_FILE_SIDE 32768

typedef struct {
    sc_picture picture; ///< the pixels are for free(), even if the decoder failed
    int orientation;    ///< as EXIF numbers it
} sc_decoded;

/// Refuses a size past the limits. Decoders ask before they take any memory.
bool sc_decoded_check_size(uint32_t width, uint32_t height, sc_error *error);

/// Upright, and reduced if a side is over SC_MAX_SIDE.
sc_picture *sc_decoded_upright(const sc_decoded *decoded, sc_error *error);
