// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/grid.h"

#include "base/number.h"

#include <math.h>

static const double line_cells = 0.05;

sc_grid sc_grid_of(sc_raster raster)
{
    const double cell_rows = raster.height * fmin(1 / SC_GRID_HIGH, raster.aspect / SC_GRID_WIDE);
    return (sc_grid){raster, cell_rows * sc_raster_columns_per_row(raster), cell_rows};
}

sc_spot sc_grid_spot(const sc_grid *grid, int column, int row)
{
    return (sc_spot){grid, column, row,
                     (column + 0.5 - grid->raster.width / 2.0) / grid->cell_columns,
                     (row + 0.5 - grid->raster.height / 2.0) / grid->cell_rows};
}

void sc_grid_paint(sc_shade *shade, sc_picture *picture)
{
    const sc_grid grid = sc_grid_of(picture->raster);
    for (int row = 0; row < grid.raster.height; row++)
        for (int column = 0; column < grid.raster.width; column++) {
            const sc_spot spot = sc_grid_spot(&grid, column, row);
            sc_picture_row(picture, row)[column] = shade(&spot);
        }
}

double sc_grid_column(const sc_grid *grid, double x)
{
    return grid->raster.width / 2.0 + x * grid->cell_columns;
}

double sc_grid_row(const sc_grid *grid, double y)
{
    return grid->raster.height / 2.0 + y * grid->cell_rows;
}

double sc_spot_cover(const sc_spot *spot, double depth)
{
    const double cell = (spot->grid->cell_columns + spot->grid->cell_rows) / 2;
    return sc_clampf((float)(0.5 + depth * cell), 0, 1);
}

static bool on_line(double cells, double cell_pixels)
{
    const double thickness = fmax(1, round(line_cells * cell_pixels));
    const double nudge = 1e-6; // a line exactly between two pixels takes one of them
    return fabs((cells - round(cells)) * cell_pixels + nudge) < thickness / 2;
}

bool sc_spot_on_vertical(const sc_spot *spot)
{
    return on_line(spot->x, spot->grid->cell_columns);
}

bool sc_spot_on_horizontal(const sc_spot *spot)
{
    return on_line(spot->y + 0.5, spot->grid->cell_rows);
}

sc_pixel sc_grey(double level)
{
    const uint8_t byte = (uint8_t)sc_byte((float)(255 * level));
    return (sc_pixel){byte, byte, byte, 255};
}

sc_pixel sc_colour_bar(double across, uint8_t level)
{
    // Counting down in binary, with green the top bit and blue the bottom, puts luma in order.
    const int code = 7 - (int)sc_clampf((float)(8 * across), 0, 7);
    return (sc_pixel){code & 2 ? level : 0, code & 4 ? level : 0, code & 1 ? level : 0, 255};
}
