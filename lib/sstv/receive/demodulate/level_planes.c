// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/level_planes.h"

#include "base/number.h"
#include "dsp/atrous.h"
#include "kernels/support/multiversion.h"

#include <stdlib.h>
#include <string.h>

sc_level_planes *sc_level_planes_create(const sc_sstv_mode *mode)
{
    const size_t size = sc_raster_pixels(sc_sstv_mode_raster(mode));
    return calloc(1, sizeof(sc_level_planes) + 9 * size * sizeof(float));
}

void sc_level_planes_reset(sc_level_planes *planes, const sc_sstv_mode *mode)
{
    const size_t size = sc_raster_pixels(sc_sstv_mode_raster(mode));
    *planes = (sc_level_planes){0};
    planes->mode = mode;
    planes->colour = sc_sstv_mode_colour(mode);
    planes->count = planes->colour == SC_SSTV_GREY ? 1 : 3;
    planes->width = mode->width;
    for (int s = 0; s < mode->segment_count; s++) {
        const sc_sstv_segment *scan = &mode->segments[s];
        if (scan->kind != SC_SSTV_SCAN || planes->plane[sc_sstv_plane_channel(scan->plane)].levels)
            continue;
        const int channel = sc_sstv_plane_channel(scan->plane);
        sc_level_plane *plane = &planes->plane[channel];
        plane->rows_each = scan->rows;
        plane->height = mode->height / scan->rows;
        plane->levels = (float *)(planes + 1) + 3 * size * channel;
        plane->unsteady = plane->levels + 2 * size;
        plane->variance = plane->levels + size;
        sc_pixel_filter_init(&plane->filter, mode->width, scan->ms, mode->band->am_carrier_hz > 0);
        for (int i = 0; i < plane->height * mode->width; i++) {
            plane->levels[i] = 128;
            plane->variance[i] = SC_LOST;
        }
    }
}

void sc_level_planes_destroy(sc_level_planes *planes)
{
    free(planes);
}

void sc_level_planes_copy(sc_level_planes *to, const sc_level_planes *from)
{
    if (to->mode != from->mode)
        sc_level_planes_reset(to, from->mode);
    to->top = from->top;
    to->bottom = from->bottom;
    for (int c = 0; c < from->count; c++) {
        const size_t bytes = (size_t)from->plane[c].height * (size_t)from->width * sizeof(float);
        memcpy(to->plane[c].levels, from->plane[c].levels, bytes);
        memcpy(to->plane[c].unsteady, from->plane[c].unsteady, bytes);
        memcpy(to->plane[c].variance, from->plane[c].variance, bytes);
    }
}

sc_level_part sc_level_part_of(const sc_level_planes *planes, int channel)
{
    const sc_level_plane *plane = &planes->plane[channel];
    const size_t start = sc_level_row(planes, channel, planes->top);
    const size_t end = sc_level_row(planes, channel, planes->bottom - 1) + (size_t)planes->width;
    return (sc_level_part){plane->levels + start, plane->variance + start, plane->unsteady + start,
                           (int)((end - start) / (size_t)planes->width), end - start};
}

float sc_level_variance(const sc_level_planes *planes, int channel, double hz)
{
    return (float)(sc_pixel_variance(&planes->plane[channel].filter, planes->mode->band) / hz);
}

/// Splits the mean of two rows between them. Their difference is taken from the slope of the
/// colour, and where the brightness changes by more than its own slope, the colour follows it as
/// it does in the rows around.
static SC_MULTIVERSION(void, split_pair,
                       (const sc_level_planes *planes, int channel, int row, float *restrict out),
                       (planes, channel, row, out))
{
    const int width = planes->width, pair = row & ~1;
    const int rows[3] = {sc_max(pair - 2, planes->top & ~1), pair,
                         sc_max(sc_min(pair + 2, (planes->bottom - 1) & ~1), pair)};
    const float *colour[3], *luma[3];
    for (int i = 0; i < 3; i++) {
        colour[i] = planes->plane[channel].levels + sc_level_row(planes, channel, rows[i]);
        luma[i] = planes->plane[0].levels + sc_level_row(planes, 0, rows[i]);
    }
    float product[SC_ROW_ROOM] = {0}, square[SC_ROW_ROOM] = {0}, surprise[SC_ROW_ROOM];
    for (int x = 0; x < width; x++) {
        const float middle = luma[1][x] + luma[1][x + width];
        const float up = (luma[0][x] + luma[0][x + width] - middle) / 2;
        const float down = (luma[2][x] + luma[2][x + width] - middle) / 2;
        product[x] = up * (colour[0][x] - colour[1][x]) + down * (colour[2][x] - colour[1][x]);
        square[x] = up * up + down * down;
        surprise[x] = (luma[1][x + width] - luma[1][x]) / 2 - (down - up) / 8;
    }
    sc_atrous_smooth(product, width, 0, 2, product);
    sc_atrous_smooth(square, width, 0, 2, square);
    const float side = row & 1 ? 1 : -1, ridge = 300;
    for (int x = 0; x < width; x++)
        out[x] = colour[1][x] + side * ((colour[2][x] - colour[0][x]) / 8 +
                                        surprise[x] * product[x] / (square[x] + ridge));
}

void sc_level_planes_paint(const sc_level_planes *planes, sc_sstv_range range, int first_row,
                           int rows, sc_pixel *picture)
{
    float split[3][SC_ROW_ROOM];
    for (int row = first_row; row < first_row + rows; row++) {
        const float *channels[3] = {0};
        for (int c = 0; c < planes->count; c++) {
            channels[c] = planes->plane[c].levels + sc_level_row(planes, c, row);
            if (planes->plane[c].rows_each == 2) {
                split_pair(planes, c, row, split[c]);
                channels[c] = split[c];
            }
        }
        sc_sstv_planes_to_pixels(planes->colour, range, channels, (size_t)planes->width,
                                 picture + (size_t)row * (size_t)planes->width);
    }
}
