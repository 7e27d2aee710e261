// SPDX-License-Identifier: GPL-3.0-or-later
// A picture in memory.
#pragma once

#include "base/error.h"

#include <stdint.h>

/// The most pixels across or down that a picture in a stream may have.
#define SC_MAX_SIDE 4096

/// Colour is already multiplied by alpha, so whatever ignores alpha shows the picture over black.
typedef struct {
    uint8_t r, g, b, a;
} sc_pixel;

/// A pixel as one word. Loops over words vectorise well, and loops over bytes do not.
typedef uint32_t __attribute__((may_alias, aligned(1))) sc_pixel_word;
#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "sc_pixel_word takes red to be the low byte"
#endif

static inline uint32_t sc_opaque_word(int r, int g, int b)
{
    return (uint32_t)(r | g << 8 | b << 16) | 0xFF000000u;
}

typedef struct {
    int width, height;
    double aspect; ///< displayed width over displayed height
} sc_raster;

typedef struct {
    sc_raster raster;
    sc_pixel *pixels; ///< row after row, with no padding
} sc_picture;

bool sc_raster_check(sc_raster raster, sc_error *error);
bool sc_raster_equal(sc_raster a, sc_raster b);

static inline size_t sc_raster_pixels(sc_raster raster)
{
    return (size_t)raster.width * (size_t)raster.height;
}

/// How many columns are as wide as one row is high: 1 if the pixels are square.
static inline double sc_raster_columns_per_row(sc_raster raster)
{
    return raster.width / (raster.height * raster.aspect);
}

/// An opaque black picture.
sc_picture *sc_picture_create(sc_raster raster, sc_error *error);
void sc_picture_destroy(sc_picture *picture);

/// Makes the picture opaque black.
void sc_picture_clear(sc_picture *picture);

static inline sc_pixel *sc_picture_row(const sc_picture *picture, int row)
{
    return picture->pixels + (size_t)row * (size_t)picture->raster.width;
}

void sc_pixels_fill(sc_pixel *pixels, size_t count, sc_pixel colour);
