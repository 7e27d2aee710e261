// SPDX-License-Identifier: GPL-3.0-or-later
// Mixing pixels, and laying one picture over another.
#pragma once

#include "base/simd.h"
#include "picture/picture.h"

/// Red and blue, or green and alpha, have room to be multiplied together in one word.
#define SC_ALTERNATE_BYTES 0x00FF00FFu

/// `weight` 256ths of the way from pixel word `a` to `b`.
SC_INLINE uint32_t sc_word_mix(uint32_t a, uint32_t b, uint32_t weight)
{
    const uint32_t pair = SC_ALTERNATE_BYTES, half = 0x00800080;
    const uint32_t even = (a & pair) * (256 - weight) + (b & pair) * weight + half;
    const uint32_t odd = (a >> 8 & pair) * (256 - weight) + (b >> 8 & pair) * weight + half;
    return (even >> 8 & pair) | (odd & ~pair);
}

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
