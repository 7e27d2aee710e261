// SPDX-License-Identifier: GPL-3.0-or-later
// A whole frame with its colour band brought down to baseband, and the luma from below that band.
// Both need only every third pixel, but all three phases are kept, so that a tile can be read from
// any pixel on.
#pragma once

#include "kernels/tv_tiles.h"
#include "tv/receive/screen.h"

enum {
    SC_BASEBAND_STEP = 3,             ///< pixels a sample
    SC_BASEBAND_BORDER = SC_TILE / 2, ///< samples, and rows, on each side of the picture
    SC_BASEBAND_WIDTH = SC_TV_WIDTH / SC_BASEBAND_STEP + 2 * SC_BASEBAND_BORDER,
    SC_BASEBAND_STRIDE = SC_BASEBAND_WIDTH + SC_TILE, ///< no power of two, for the cache's sake
    SC_BASEBAND_ROWS = SC_TV_MOST_ROWS + 2 * SC_BASEBAND_BORDER,
};

/// The luma's plane is SC_TV_LUMA. U and V have the burst's gain and PAL's switch taken out.
typedef struct {
    float planes[SC_BASEBAND_STEP][SC_TV_V + 1][SC_BASEBAND_ROWS][SC_BASEBAND_STRIDE];
    float idents[SC_BASEBAND_ROWS];
    double turns[SC_BASEBAND_ROWS]; ///< of the subcarrier, in the middle of each row
    int rows;                       ///< with the borders
} sc_baseband_frame;

/// A tile's top left corner, in pixels and rows from that of the border.
typedef struct {
    int x, y;
} sc_tile_place;

static inline const float *sc_baseband_at(const sc_baseband_frame *frame, int plane,
                                          sc_tile_place place)
{
    return &frame->planes[place.x % SC_BASEBAND_STEP][plane][place.y][place.x / SC_BASEBAND_STEP];
}

typedef struct sc_baseband_maker sc_baseband_maker;

sc_baseband_maker *sc_baseband_maker_create(sc_error *error);
void sc_baseband_maker_destroy(sc_baseband_maker *maker);

/// Takes the lines of a frame of PAL or NTSC, in the order of their rows.
void sc_baseband_maker_run(sc_baseband_maker *maker, const sc_sampled_line *lines, int count,
                           sc_baseband_frame *frame);
