// SPDX-License-Identifier: GPL-3.0-or-later
// Reads a picture's memory out in another order: mirrored, zoomed, or through a lens.
#pragma once

#include "picture/picture.h"

typedef struct {
    bool mirror_across, mirror_down;
    double zoom; ///< about the middle
    double lens; ///< up to 1 swells the middle, and down to -1 pinches it
} sc_warp_shape;

typedef struct sc_warp sc_warp;

sc_warp *sc_warp_create(sc_raster raster, const sc_warp_shape *shape, sc_error *error);
void sc_warp_destroy(sc_warp *warp);

sc_raster sc_warp_raster(const sc_warp *warp);

/// Turns a band of the source's rows, from *top to before *bottom, into the band that shows it.
/// That is empty if none of it is in view.
void sc_warp_band(const sc_warp *warp, int *top, int *bottom);

/// Draws a band of the target from the whole source. What lies outside the source is black.
void sc_warp_draw(const sc_warp *warp, const sc_pixel *source, int top, int bottom,
                  sc_picture *target);
