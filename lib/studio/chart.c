// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/chart.h"

#include "base/number.h"

#include <math.h>

static const double line_cells = 0.05;

sc_chart sc_chart_of(sc_raster raster)
{
    const double cell_rows = raster.height * fmin(1 / SC_CHART_HIGH, raster.aspect / SC_CHART_WIDE);
    return (sc_chart){raster, cell_rows * sc_raster_columns_per_row(raster), cell_rows};
}

sc_spot sc_chart_spot(const sc_chart *chart, int column, int row)
{
    return (sc_spot){chart, column, row,
                     (column + 0.5 - chart->raster.width / 2.0) / chart->cell_columns,
                     (row + 0.5 - chart->raster.height / 2.0) / chart->cell_rows};
}

void sc_chart_paint(sc_shade *shade, sc_picture *picture)
{
    const sc_chart chart = sc_chart_of(picture->raster);
    for (int row = 0; row < chart.raster.height; row++)
        for (int column = 0; column < chart.raster.width; column++) {
            const sc_spot spot = sc_chart_spot(&chart, column, row);
            sc_picture_row(picture, row)[column] = shade(&spot);
        }
}

double sc_chart_column(const sc_chart *chart, double x)
{
    return chart->raster.width / 2.0 + x * chart->cell_columns;
}

double sc_chart_row(const sc_chart *chart, double y)
{
    return chart->raster.height / 2.0 + y * chart->cell_rows;
}

double sc_spot_cover(const sc_spot *spot, double depth)
{
    const double cell = (spot->chart->cell_columns + spot->chart->cell_rows) / 2;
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
    return on_line(spot->x, spot->chart->cell_columns);
}

bool sc_spot_on_horizontal(const sc_spot *spot)
{
    return on_line(spot->y + 0.5, spot->chart->cell_rows);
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
