// SPDX-License-Identifier: GPL-3.0-or-later
// A picture as its mode sends it: one or three planes of levels, each pixel with its variance.
#pragma once

#include "sstv/mode.h"
#include "sstv/receive/demodulate/pixel_filter.h"

typedef struct {
    int rows_each; ///< picture rows to one of its own
    int height;
    float *levels;
    float *variance; ///< as a multiple of the filter's noise
    float *unsteady; ///< above 0 where the envelope dipped or leapt, as it does in a click
    sc_pixel_filter filter;
} sc_level_plane;

typedef struct {
    const sc_sstv_mode *mode;
    sc_sstv_colour colour;
    int count, width;
    int top, bottom; ///< the picture rows that were received
    sc_level_plane plane[3];
} sc_level_planes;

/// Room for a mode, which is untouched until it is reset. NULL if there is no memory.
sc_level_planes *sc_level_planes_create(const sc_sstv_mode *mode);
void sc_level_planes_destroy(sc_level_planes *planes);

/// Mid grey, with every pixel lost, in a mode that has no more pixels than there is room for.
void sc_level_planes_reset(sc_level_planes *planes, const sc_sstv_mode *mode);

/// Both are of one mode.
void sc_level_planes_copy(sc_level_planes *to, const sc_level_planes *from);

/// Where a plane's data for a picture row begins.
static inline size_t sc_level_row(const sc_level_planes *planes, int plane, int row)
{
    return (size_t)(row / planes->plane[plane].rows_each) * (size_t)planes->width;
}

/// The received rows of one plane.
typedef struct {
    float *levels, *variance, *unsteady;
    int height;
    size_t count;
} sc_level_part;

sc_level_part sc_level_part_of(const sc_level_planes *planes, int channel);

/// A plane's variance when the signal has the power of the noise in `hz`.
float sc_level_variance(const sc_level_planes *planes, int channel, double hz);

/// Paints these rows of a whole picture. Colour that two rows share is interpolated between the
/// received rows.
void sc_level_planes_paint(const sc_level_planes *planes, sc_sstv_range range, int first_row,
                           int rows, sc_pixel *picture);
