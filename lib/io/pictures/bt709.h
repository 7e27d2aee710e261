// SPDX-License-Identifier: GPL-3.0-or-later
// The colours of high-definition video, which weighs red, green and blue otherwise than BT.601.
#pragma once

#include "picture/picture.h"

/// Whether video of this size, which does not say, is taken to be BT.709, as players take it.
static inline bool sc_is_high_definition(int width, int height)
{
    return width >= 1280 || height >= 720;
}

/// As sc_ycbcr_to_pixels().
void sc_bt709_to_pixels(const uint8_t *y, const uint8_t *cb, const uint8_t *cr, bool halved,
                        bool full_range, int count, sc_pixel *pixels);
