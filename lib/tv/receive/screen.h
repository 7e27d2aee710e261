// SPDX-License-Identifier: GPL-3.0-or-later
// Where a decoder's rows become a frame: they are cleaned, and woven together.
#pragma once

#include "picture/picture.h"
#include "tv/receive/noise_reducer.h"

enum { SC_TV_MOST_ROWS = 576 };

typedef struct sc_screen sc_screen;

sc_screen *sc_screen_create(sc_error *error);
void sc_screen_destroy(sc_screen *screen);

/// Rows are drawn in passes, each from the top down: a field, or a whole frame. With no `noise`,
/// they are not cleaned.
void sc_screen_begin(sc_screen *screen, sc_picture_noise noise);
void sc_screen_draw(sc_screen *screen, int row, const sc_yuv_row *yuv);
void sc_screen_end(sc_screen *screen);

void sc_screen_draw_snow(sc_screen *screen, int row);
void sc_screen_draw_black(sc_screen *screen, int row);

/// What comes next has nothing to do with what has been shown.
void sc_screen_cut(sc_screen *screen);

/// Makes up the rows that have not been drawn since the last cut, from the other field if that
/// has them, or else in black. Returns how many there were.
int sc_screen_fill_gaps(sc_screen *screen, const sc_tv_standard *standard);

/// The frame, as the standard's raster. Blanked half lines are filled in from the next row.
sc_picture sc_screen_picture(sc_screen *screen, const sc_tv_standard *standard);
