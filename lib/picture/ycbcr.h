// SPDX-License-Identifier: GPL-3.0-or-later
// Between pixels and 8-bit BT.601 Y, Cb and Cr planes, as video files and SDL have them.
#pragma once

#include "picture/picture.h"

/// Y = SC_LUMA_R R + SC_LUMA_G G + SC_LUMA_B B, here as in analogue television.
#define SC_LUMA_R 0.299f
#define SC_LUMA_G 0.587f
#define SC_LUMA_B 0.114f

/// To studio range: luma from 16 to 235.
void sc_ycbcr_from_pixels(const sc_pixel *pixels, size_t count, uint8_t *y, uint8_t *cb,
                          uint8_t *cr);

/// With `halved`, each Cb and Cr serves two pixels.
void sc_ycbcr_to_pixels(const uint8_t *y, const uint8_t *cb, const uint8_t *cr, bool halved,
                        bool full_range, int count, sc_pixel *pixels);
