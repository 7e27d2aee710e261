// SPDX-License-Identifier: GPL-3.0-or-later
// Mixing pixels, and laying one picture over another.
#pragma once

#include "picture/picture.h"

/// `part` of the way from `a` to `b`, held between 0 and 1.
sc_pixel sc_pixel_mix(sc_pixel a, sc_pixel b, double part);

/// The same for arrays. `out` may be `a` or `b`.
void sc_pixels_mix(const sc_pixel *a, const sc_pixel *b, double part, size_t count, sc_pixel *out);

/// Lays `front` over `back`, as far as its alpha covers it.
void sc_pixels_over(const sc_pixel *front, size_t count, sc_pixel *back);

/// Fills a rectangle, or what of it lies inside the picture.
void sc_picture_fill(sc_picture *picture, int left, int top, int width, int height,
                     sc_pixel colour);

/// Lays `front` over `back` with its top left corner at the given pixel, clipped likewise.
void sc_picture_over(const sc_picture *front, int left, int top, sc_picture *back);
