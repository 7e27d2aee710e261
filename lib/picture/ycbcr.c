// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/ycbcr.h"

#include "base/number.h"

static const float red_part = 0.299f, green_part = 0.587f, blue_part = 0.114f;
static const float studio_luma = 219.0f / 255, studio_chroma = 224.0f / 255, studio_black = 16;

SC_VECTORISED static void split(const sc_pixel_word *restrict words, size_t count,
                                uint8_t *restrict y, uint8_t *restrict cb, uint8_t *restrict cr)
{
    for (size_t i = 0; i < count; i++) {
        const int word = (int)(words[i] & 0xFFFFFF);
        const float red = (float)(word & 255), green = (float)(word >> 8 & 255),
                    blue = (float)(word >> 16);
        const float luma = red_part * red + green_part * green + blue_part * blue;
        y[i] = (uint8_t)(int)(studio_black + 0.5f + studio_luma * luma);
        cb[i] = (uint8_t)(int)(128.5f + studio_chroma / (2 - 2 * blue_part) * (blue - luma));
        cr[i] = (uint8_t)(int)(128.5f + studio_chroma / (2 - 2 * red_part) * (red - luma));
    }
}

void sc_ycbcr_from_pixels(const sc_pixel *pixels, size_t count, uint8_t *y, uint8_t *cb,
                          uint8_t *cr)
{
    split((const sc_pixel_word *)pixels, count, y, cb, cr);
}

SC_VECTORISED static void join(const uint8_t *restrict y, const uint8_t *restrict cb,
                               const uint8_t *restrict cr, bool full_range, int count,
                               sc_pixel_word *restrict words)
{
    const float black = full_range ? 0 : studio_black, luma_gain = full_range ? 1 : 1 / studio_luma;
    const float chroma_gain = full_range ? 1 : 1 / studio_chroma;
    const float red_gain = chroma_gain * (2 - 2 * red_part);
    const float blue_gain = chroma_gain * (2 - 2 * blue_part);
#pragma omp simd simdlen(16)
    for (int i = 0; i < count; i++) {
        const float luma = ((float)y[i] - black) * luma_gain + 0.5f;
        const float red = red_gain * (float)(cr[i] - 128), blue = blue_gain * (float)(cb[i] - 128);
        const float green = -red_part / green_part * red - blue_part / green_part * blue;
        words[i] = sc_opaque_word(sc_clamp((int)(luma + red), 0, 255),
                                  sc_clamp((int)(luma + green), 0, 255),
                                  sc_clamp((int)(luma + blue), 0, 255));
    }
}

SC_VECTORISED static void double_up(const uint8_t *restrict narrow, int count,
                                    uint16_t *restrict wide)
{
    for (int i = 0; i < count; i++)
        wide[i] = (uint16_t)(narrow[i] * 0x101);
}

void sc_ycbcr_to_pixels(const uint8_t *y, const uint8_t *cb, const uint8_t *cr, bool halved,
                        bool full_range, int count, sc_pixel *pixels)
{
    uint16_t wide_cb[SC_MAX_SIDE / 2], wide_cr[SC_MAX_SIDE / 2];
    if (halved) {
        double_up(cb, (count + 1) / 2, wide_cb);
        double_up(cr, (count + 1) / 2, wide_cr);
        cb = (const uint8_t *)wide_cb;
        cr = (const uint8_t *)wide_cr;
    }
    join(y, cb, cr, full_range, count, (sc_pixel_word *)pixels);
}
