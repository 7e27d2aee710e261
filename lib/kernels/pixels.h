// SPDX-License-Identifier: GPL-3.0-or-later
// Between planes and pixels, which are four bytes: red, green, blue and alpha.
#pragma once

#include "kernels/support/kernel.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// A plane as a mixture of the primaries, each from 0 to 255.
typedef struct {
    float r, g, b, offset;
} sc_primaries_mix;

SC_KERNEL(void, sc_pixels_to_plane, const void *pixels, const sc_primaries_mix *mix, float *plane,
          size_t count);

SC_KERNEL(void, sc_pixels_to_planes, const void *pixels, const sc_primaries_mix mixes[3],
          float *const planes[3], size_t count);

enum { SC_YCBCR_FRACTION_BITS = 5 };

/// Each gain multiplies a byte less 128, and has 8 + SC_YCBCR_FRACTION_BITS bits of fraction.
typedef struct {
    int16_t middle; ///< the grey of a luma of 128, plus a half, with SC_YCBCR_FRACTION_BITS
    int16_t luma, red, blue, green_by_red, green_by_blue;
} sc_ycbcr_gains;

/// Makes opaque pixels. With `halved`, each Cb and Cr serves two.
SC_KERNEL(void, sc_pixels_from_ycbcr, const uint8_t *y, const uint8_t *cb, const uint8_t *cr,
          bool halved, const sc_ycbcr_gains *gains, void *pixels, size_t count);
