// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/ycbcr.h"

#include "base/number.h"
#include "kernels/pixels.h"
#include "kernels/support/multiversion.h"

#include <math.h>

static const float studio_luma = 219.0f / 255, studio_chroma = 224.0f / 255, studio_black = 16;

static SC_MULTIVERSION(void, split,
                       (const sc_pixel_word *restrict words, size_t count, uint8_t *restrict y,
                        uint8_t *restrict cb, uint8_t *restrict cr),
                       (words, count, y, cb, cr))
{
    for (size_t i = 0; i < count; i++) {
        const int word = (int)(words[i] & 0xFFFFFF);
        const float red = (float)(word & 255), green = (float)(word >> 8 & 255),
                    blue = (float)(word >> 16);
        const float luma = SC_LUMA_R * red + SC_LUMA_G * green + SC_LUMA_B * blue;
        y[i] = (uint8_t)(int)(studio_black + 0.5f + studio_luma * luma);
        cb[i] = (uint8_t)(int)(128.5f + studio_chroma / (2 - 2 * SC_LUMA_B) * (blue - luma));
        cr[i] = (uint8_t)(int)(128.5f + studio_chroma / (2 - 2 * SC_LUMA_R) * (red - luma));
    }
}

void sc_ycbcr_from_pixels(const sc_pixel *pixels, size_t count, uint8_t *y, uint8_t *cb,
                          uint8_t *cr)
{
    split((const sc_pixel_word *)pixels, count, y, cb, cr);
}

SC_INLINE int16_t fixed_gain(float gain)
{
    return (int16_t)(gain * (256 << SC_YCBCR_FRACTION_BITS) + copysignf(0.5f, gain));
}

SC_INLINE sc_ycbcr_gains gains_of(float black, float luma, float chroma)
{
    const float red = chroma * (2 - 2 * SC_LUMA_R), blue = chroma * (2 - 2 * SC_LUMA_B);
    return (sc_ycbcr_gains){
        .middle = (int16_t)ceilf(((128 - black) * luma + 0.5f) * (1 << SC_YCBCR_FRACTION_BITS)),
        .luma = fixed_gain(luma),
        .red = fixed_gain(red),
        .blue = fixed_gain(blue),
        .green_by_red = fixed_gain(-red * SC_LUMA_R / SC_LUMA_G),
        .green_by_blue = fixed_gain(-blue * SC_LUMA_B / SC_LUMA_G),
    };
}

void sc_ycbcr_to_pixels(const uint8_t *y, const uint8_t *cb, const uint8_t *cr, bool halved,
                        bool full_range, int count, sc_pixel *pixels)
{
    const sc_ycbcr_gains gains =
        full_range ? gains_of(0, 1, 1) : gains_of(studio_black, 1 / studio_luma, 1 / studio_chroma);
    sc_pixels_from_ycbcr(y, cb, cr, halved, &gains, pixels, (size_t)count);
}
