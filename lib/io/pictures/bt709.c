// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/bt709.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

static const float luma_r = 0.2126f, luma_g = 0.7152f, luma_b = 0.0722f;

static SC_MULTIVERSION(void, join,
                       (const uint8_t *restrict y, const uint8_t *restrict cb,
                        const uint8_t *restrict cr, bool full_range, int count,
                        sc_pixel_word *restrict words),
                       (y, cb, cr, full_range, count, words))
{
    const float black = full_range ? 0 : 16, luma_gain = full_range ? 1 : 255.0f / 219;
    const float chroma_gain = full_range ? 1 : 255.0f / 224;
    for (int i = 0; i < count; i++) {
        const float luma = ((float)y[i] - black) * luma_gain;
        const float red = (float)(cr[i] - 128) * (chroma_gain * (2 - 2 * luma_r));
        const float blue = (float)(cb[i] - 128) * (chroma_gain * (2 - 2 * luma_b));
        const float green = -(luma_r / luma_g) * red - (luma_b / luma_g) * blue;
        words[i] = sc_opaque_word(sc_byte(luma + red), sc_byte(luma + green), sc_byte(luma + blue));
    }
}

static SC_MULTIVERSION(void, double_up,
                       (const uint8_t *restrict narrow, int count, uint8_t *restrict wide),
                       (narrow, count, wide))
{
    for (int i = 0; 2 * i < count; i++)
        wide[2 * i] = wide[2 * i + 1] = narrow[i];
}

void sc_bt709_to_pixels(const uint8_t *y, const uint8_t *cb, const uint8_t *cr, bool halved,
                        bool full_range, int count, sc_pixel *pixels)
{
    uint8_t wide[2][SC_MAX_SIDE];
    if (halved) {
        double_up(cb, count, wide[0]);
        double_up(cr, count, wide[1]);
    }
    join(y, halved ? wide[0] : cb, halved ? wide[1] : cr, full_range, count,
         (sc_pixel_word *)pixels);
}
