// SPDX-License-Identifier: GPL-3.0-or-later
// Where a decoder's lines become a frame: they are combed, cleaned, and woven into their rows.
#pragma once

#include "picture/picture.h"
#include "tv/receive/line_demodulator.h"

typedef struct sc_screen sc_screen;

sc_screen *sc_screen_create(sc_error *error);
void sc_screen_destroy(sc_screen *screen);

/// The place to demodulate the next line into. Its row is drawn once the lines below it are in.
sc_demodulated_line *sc_screen_next_line(sc_screen *screen);

/// Takes that line. `noise` is the RMS noise, as a part of the range from black to white.
void sc_screen_add_line(sc_screen *screen, int row, float noise);

/// Draws the rows that were waiting for lines below them.
void sc_screen_end_field(sc_screen *screen);

void sc_screen_draw_snow(sc_screen *screen, int row);

/// What comes next has nothing to do with what has been shown.
void sc_screen_cut(sc_screen *screen);

void sc_screen_set_denoise(sc_screen *screen, bool denoise);

/// The frame, as the standard's raster. Blanked half lines are filled in from the next row.
sc_picture sc_screen_picture(sc_screen *screen, const sc_tv_standard *standard);
