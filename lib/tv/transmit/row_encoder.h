// SPDX-License-Identifier: GPL-3.0-or-later
// Turns one row of pixels into the picture part of a line of composite video.
#pragma once

#include "picture/picture.h"
#include "tv/timing.h"

typedef struct sc_row_encoder sc_row_encoder;

/// For the clock's standard and rate, and rows of `width` pixels.
sc_row_encoder *sc_row_encoder_create(const sc_tv_line_clock *clock, int width, sc_error *error);
void sc_row_encoder_destroy(sc_row_encoder *encoder);

/// Draws a row on `out`, the clock's current line, which is blank there.
void sc_row_encoder_draw(sc_row_encoder *encoder, const sc_tv_line_clock *clock,
                         const sc_tv_line *line, const sc_pixel *row, float *out);
