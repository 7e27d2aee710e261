// SPDX-License-Identifier: GPL-3.0-or-later
// What the patterns are drawn with: a grid of square cells about the middle of the picture.
//
// A 4:3 picture is 13 cells high and 17 1/3 wide, so a cell lasts 3 us of a 52 us line.
// On any other shape, that much fits inside it.
#pragma once

#include "picture/picture.h"

#define SC_GRID_HIGH 13.0
#define SC_GRID_WIDE (SC_GRID_HIGH * 4 / 3)

/// The level of the usual colour bars.
#define SC_75_PERCENT 191

typedef struct {
    sc_raster raster;
    double cell_columns, cell_rows;
} sc_grid;

/// The centre of one pixel.
typedef struct {
    const sc_grid *grid;
    int column, row;
    double x, y; ///< in cells, right of and below the middle
} sc_spot;

/// A pattern, as the colour that it has at each spot.
typedef sc_pixel sc_shade(const sc_spot *spot);

sc_grid sc_grid_of(sc_raster raster);
sc_spot sc_grid_spot(const sc_grid *grid, int column, int row);
void sc_grid_paint(sc_shade *shade, sc_picture *picture);

/// From cells to pixels.
double sc_grid_column(const sc_grid *grid, double x);
double sc_grid_row(const sc_grid *grid, double y);

/// How much of the pixel a shape covers, 0 to 1, if its centre is `depth` cells inside the edge.
double sc_spot_cover(const sc_spot *spot, double depth);

/// The grille's lines have whole pixels, and enough rows to be in both fields.
bool sc_spot_on_vertical(const sc_spot *spot);
bool sc_spot_on_horizontal(const sc_spot *spot);

/// `level` is 0 for black and 1 for white.
sc_pixel sc_grey(double level);

/// The colour bar that is `across` (0 to 1) the set of eight, from white down to black.
sc_pixel sc_colour_bar(double across, uint8_t level);
