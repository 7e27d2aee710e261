// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/ycbcr.h"

#include "base/number.h"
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

// Every frame of a video passes through join(), so it works in 16 bits, with twice the lanes.
enum { FRACTION_BITS = 5 };

typedef uint16_t __attribute__((may_alias, aligned(1))) channel_pair;

SC_INLINE int16_t fixed_gain(float gain)
{
    return (int16_t)lrintf(gain * (256 << FRACTION_BITS));
}

/// (byte - 128) times a fixed_gain(), with FRACTION_BITS.
SC_INLINE int16_t scaled(uint8_t byte, int16_t gain)
{
    return (int16_t)((int16_t)((byte ^ 0x80) << 8) * gain >> 16);
}

SC_INLINE uint16_t to_channel(int16_t level)
{
    const int16_t whole = (int16_t)(level >> FRACTION_BITS);
    const int16_t positive = whole > 0 ? whole : 0;
    return (uint16_t)(positive < 255 ? positive : 255);
}

static SC_MULTIVERSION(void, join,
                       (const uint8_t *restrict y, const uint8_t *restrict cb,
                        const uint8_t *restrict cr, bool full_range, int count,
                        channel_pair *restrict pairs),
                       (y, cb, cr, full_range, count, pairs))
{
    const float black = full_range ? 0 : studio_black, luma = full_range ? 1 : 1 / studio_luma;
    const float chroma = full_range ? 1 : 1 / studio_chroma;
    const float red = chroma * (2 - 2 * SC_LUMA_R), blue = chroma * (2 - 2 * SC_LUMA_B);
    const int16_t luma_gain = fixed_gain(luma), red_gain = fixed_gain(red),
                  blue_gain = fixed_gain(blue);
    const int16_t green_by_red = fixed_gain(-red * SC_LUMA_R / SC_LUMA_G);
    const int16_t green_by_blue = fixed_gain(-blue * SC_LUMA_B / SC_LUMA_G);
    const int16_t middle = (int16_t)ceilf(((128 - black) * luma + 0.5f) * (1 << FRACTION_BITS));
    for (int i = 0; i < count; i++) {
        const int16_t grey = (int16_t)(middle + scaled(y[i], luma_gain));
        // NOLINTBEGIN(clang-analyzer-core.CallAndMessage): it loses track of double_up()'s bytes
        const uint16_t r = to_channel((int16_t)(grey + scaled(cr[i], red_gain)));
        const uint16_t g = to_channel(
            (int16_t)(grey + scaled(cr[i], green_by_red) + scaled(cb[i], green_by_blue)));
        const uint16_t b = to_channel((int16_t)(grey + scaled(cb[i], blue_gain)));
        // NOLINTEND(clang-analyzer-core.CallAndMessage)
        pairs[2 * i] = (uint16_t)(r | g << 8);
        pairs[2 * i + 1] = b | 0xFF00;
    }
}

static SC_MULTIVERSION(void, double_up,
                       (const uint8_t *restrict narrow, int count, uint16_t *restrict wide),
                       (narrow, count, wide))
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
    join(y, cb, cr, full_range, count, (channel_pair *)pixels);
}
