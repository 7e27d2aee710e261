// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/blend.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

static uint32_t weight_of(double part)
{
    return (uint32_t)sc_clampf((float)(256 * part + 0.5), 0, 256);
}

sc_pixel sc_pixel_mix(sc_pixel a, sc_pixel b, double part)
{
    const uint32_t weight = weight_of(part);
    sc_pixel mixed;
    *(sc_pixel_word *)&mixed = sc_word_mix(*(sc_pixel_word *)&a, *(sc_pixel_word *)&b, weight);
    return mixed;
}

static SC_MULTIVERSION(void, mix_words,
                       (const sc_pixel_word *a, const sc_pixel_word *b, uint32_t weight,
                        size_t count, sc_pixel_word *out),
                       (a, b, weight, count, out))
{
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        out[i] = sc_word_mix(a[i], b[i], weight);
}

void sc_pixels_mix(const sc_pixel *a, const sc_pixel *b, double part, size_t count, sc_pixel *out)
{
    mix_words((const sc_pixel_word *)a, (const sc_pixel_word *)b, weight_of(part), count,
              (sc_pixel_word *)out);
}

/// Two sums of up to 510, each held to 255.
SC_INLINE uint32_t saturated(uint32_t sums)
{
    return (sums | (sums >> 8 & 0x00010001) * 0xFF) & SC_ALTERNATE_BYTES;
}

static SC_MULTIVERSION(void, over_words,
                       (const sc_pixel_word *front, size_t count, sc_pixel_word *back),
                       (front, count, back))
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t clear = 255 - (front[i] >> 24);
        const uint32_t behind = sc_word_mix(0, back[i], clear + (clear > 0));
        // A scaler's ringing can leave a colour above its alpha, so the sum may overflow.
        back[i] =
            saturated((front[i] & SC_ALTERNATE_BYTES) + (behind & SC_ALTERNATE_BYTES)) |
            saturated((front[i] >> 8 & SC_ALTERNATE_BYTES) + (behind >> 8 & SC_ALTERNATE_BYTES))
                << 8;
    }
}

void sc_pixels_over(const sc_pixel *front, size_t count, sc_pixel *back)
{
    over_words((const sc_pixel_word *)front, count, (sc_pixel_word *)back);
}

typedef struct {
    int left, top, width, bottom;
} area;

static area clipped(sc_raster raster, int left, int top, int width, int height)
{
    const int first = sc_clamp(left, 0, raster.width);
    return (area){first, sc_max(top, 0), sc_clamp(left + width, first, raster.width) - first,
                  sc_min(top + height, raster.height)};
}

void sc_picture_fill(sc_picture *picture, int left, int top, int width, int height, sc_pixel colour)
{
    const area inside = clipped(picture->raster, left, top, width, height);
    for (int y = inside.top; y < inside.bottom; y++)
        sc_pixels_fill(sc_picture_row(picture, y) + inside.left, inside.width, colour);
}

void sc_picture_over(const sc_picture *front, int left, int top, sc_picture *back)
{
    const area inside = clipped(back->raster, left, top, front->raster.width, front->raster.height);
    for (int y = inside.top; y < inside.bottom && inside.width > 0; y++)
        sc_pixels_over(sc_picture_row(front, y - top) + (inside.left - left), inside.width,
                       sc_picture_row(back, y) + inside.left);
}
