// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/warp.h"

#include "base/number.h"
#include "picture/blend.h"

#include <math.h>
#include <stdlib.h>

/// Where a pixel is read from, in 256ths of a pixel. A negative x is outside the source.
typedef struct {
    int32_t x, y;
} address;

typedef struct {
    int first, last;
} row_span;

/// At full strength the middle is enlarged five times. At 1 it would be a single point.
static const double lens_power = 0.8;

struct sc_warp {
    sc_raster raster;
    address *addresses;
    row_span *reads; ///< the source rows that each row needs
};

/// The distance of a pixel's source from the middle, over its own. The lens fills the largest
/// circle that the picture holds, and meets the rest without a crease.
static double reach(const sc_warp_shape *shape, double radius_squared)
{
    const double inside = radius_squared < 1 ? 1 - radius_squared : 0;
    return (1 - lens_power * shape->lens * inside * inside) / shape->zoom;
}

static int32_t coordinate(double from_middle, int size)
{
    return (int32_t)(256 * sc_clampf((float)(from_middle + (size - 1) / 2.0), 0, size - 1) + 0.5f);
}

static void map_row(sc_warp *warp, const sc_warp_shape *shape, int row)
{
    const int width = warp->raster.width, height = warp->raster.height;
    const double radius_rows = height / 2.0 * fmin(1, warp->raster.aspect);
    const double radius_columns = radius_rows * sc_raster_columns_per_row(warp->raster);
    const double y = (row - (height - 1) / 2.0) * (shape->mirror_down ? -1 : 1);
    row_span span = {height, -1};
    for (int column = 0; column < width; column++) {
        const double x = (column - (width - 1) / 2.0) * (shape->mirror_across ? -1 : 1);
        const double scale = reach(shape, x * x / (radius_columns * radius_columns) +
                                              y * y / (radius_rows * radius_rows));
        address from = {-1, -1};
        if (fabs(x * scale) <= width / 2.0 && fabs(y * scale) <= height / 2.0) {
            from = (address){coordinate(x * scale, width), coordinate(y * scale, height)};
            span = (row_span){sc_min(span.first, from.y / 256),
                              sc_max(span.last, (from.y + 255) / 256)};
        }
        warp->addresses[(size_t)row * width + column] = from;
    }
    warp->reads[row] = span;
}

sc_warp *sc_warp_create(sc_raster raster, const sc_warp_shape *shape, sc_error *error)
{
    sc_warp *warp = sc_allocate(1, sizeof *warp, error);
    if (!warp)
        return NULL;
    warp->raster = raster;
    warp->addresses = sc_allocate(sc_raster_pixels(raster), sizeof(address), error);
    warp->reads = sc_allocate(raster.height, sizeof(row_span), error);
    if (!warp->addresses || !warp->reads) {
        sc_warp_destroy(warp);
        return NULL;
    }
    for (int row = 0; row < raster.height; row++)
        map_row(warp, shape, row);
    return warp;
}

void sc_warp_destroy(sc_warp *warp)
{
    if (!warp)
        return;
    free(warp->addresses);
    free(warp->reads);
    free(warp);
}

sc_raster sc_warp_raster(const sc_warp *warp)
{
    return warp->raster;
}

void sc_warp_band(const sc_warp *warp, int *top, int *bottom)
{
    int first = warp->raster.height, end = 0;
    for (int row = 0; row < warp->raster.height; row++)
        if (warp->reads[row].first < *bottom && warp->reads[row].last >= *top) {
            first = sc_min(first, row);
            end = row + 1;
        }
    *top = sc_min(first, end);
    *bottom = end;
}

static uint32_t interpolate(const sc_pixel_word *source, int width, address from)
{
    const uint32_t across = from.x % 256, down = from.y % 256;
    const sc_pixel_word *upper = source + (size_t)(from.y / 256) * width + from.x / 256;
    const sc_pixel_word *lower = down ? upper + width : upper;
    return sc_word_mix(sc_word_mix(upper[0], upper[across > 0], across),
                       sc_word_mix(lower[0], lower[across > 0], across), down);
}

void sc_warp_draw(const sc_warp *warp, const sc_pixel *source, int top, int bottom,
                  sc_picture *target)
{
    const int width = warp->raster.width;
    sc_pixel_word *words = (sc_pixel_word *)target->pixels;
    for (size_t i = (size_t)top * width; i < (size_t)bottom * width; i++)
        words[i] = warp->addresses[i].x < 0
                       ? sc_opaque_word(0, 0, 0)
                       : interpolate((const sc_pixel_word *)source, width, warp->addresses[i]);
}
