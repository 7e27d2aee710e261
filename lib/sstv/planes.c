// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/planes.h"

#include "base/number.h"
#include "kernels/pixels.h"
#include "kernels/support/multiversion.h"

#include <math.h>

// BT.601.
static const float red_share = 0.299f, green_share = 0.587f, blue_share = 0.114f;
static const float u_span = 1.772f, v_span = 1.402f, no_colour = 128;

typedef struct {
    float black, luma_gain, chroma_gain;
} scale;

static const scale scales[] = {
    [SC_SSTV_STUDIO_RANGE] = {.black = 16, .luma_gain = 219.0f / 255, .chroma_gain = 224.0f / 255},
    [SC_SSTV_FULL_RANGE] = {.black = 0, .luma_gain = 1, .chroma_gain = 1},
};

/// Every plane is a mix of the primaries and the luma.
typedef struct {
    float red, green, blue, luma, offset;
} mix;

static mix mix_of(sc_sstv_plane plane, scale range)
{
    const float u_gain = range.chroma_gain / u_span, v_gain = range.chroma_gain / v_span;
    const mix mixes[] = {
        [SC_SSTV_R] = {.red = 1},
        [SC_SSTV_G] = {.green = 1},
        [SC_SSTV_B] = {.blue = 1},
        [SC_SSTV_Y] = {.luma = range.luma_gain, .offset = range.black},
        [SC_SSTV_U] = {.blue = u_gain, .luma = -u_gain, .offset = no_colour},
        [SC_SSTV_V] = {.red = v_gain, .luma = -v_gain, .offset = no_colour},
        [SC_SSTV_L] = {.luma = 1},
    };
    return mixes[plane];
}

sc_sstv_colour sc_sstv_plane_colour(sc_sstv_plane plane)
{
    if (plane == SC_SSTV_L)
        return SC_SSTV_GREY;
    return plane < SC_SSTV_Y ? SC_SSTV_RGB : SC_SSTV_YUV;
}

int sc_sstv_plane_channel(sc_sstv_plane plane)
{
    return (int)plane % 3;
}

void sc_sstv_pixels_to_plane(sc_sstv_plane plane, sc_sstv_range range, const sc_pixel *pixels,
                             size_t count, float *levels)
{
    const mix of = mix_of(plane, scales[range]);
    const sc_primaries_mix primaries = {of.red + of.luma * red_share,
                                        of.green + of.luma * green_share,
                                        of.blue + of.luma * blue_share, of.offset};
    sc_pixels_to_plane(pixels, &primaries, levels, count);
}

SC_INLINE uint32_t rounded_word(float red, float green, float blue)
{
    return sc_opaque_word(sc_byte(red), sc_byte(green), sc_byte(blue));
}

static SC_MULTIVERSION(void, rgb_to_words,
                       (const float *red, const float *green, const float *blue, size_t count,
                        sc_pixel_word *restrict words),
                       (red, green, blue, count, words))
{
    for (size_t i = 0; i < count; i++)
        words[i] = rounded_word(red[i], green[i], blue[i]);
}

static SC_MULTIVERSION(void, yuv_to_words,
                       (scale range, const float *y, const float *u, const float *v, size_t count,
                        sc_pixel_word *restrict words),
                       (range, y, u, v, count, words))
{
    const float y_gain = 1 / range.luma_gain, u_gain = u_span / range.chroma_gain,
                v_gain = v_span / range.chroma_gain;
    for (size_t i = 0; i < count; i++) {
        const float luma = (y[i] - range.black) * y_gain;
        const float blue = (u[i] - no_colour) * u_gain, red = (v[i] - no_colour) * v_gain;
        const float green = -(red_share * red + blue_share * blue) * (1 / green_share);
        words[i] = rounded_word(luma + red, luma + green, luma + blue);
    }
}

void sc_sstv_planes_to_pixels(sc_sstv_colour colour, sc_sstv_range range,
                              const float *const channels[3], size_t count, sc_pixel *pixels)
{
    sc_pixel_word *words = (sc_pixel_word *)pixels;
    if (colour == SC_SSTV_YUV)
        yuv_to_words(scales[range], channels[0], channels[1], channels[2], count, words);
    else if (colour == SC_SSTV_RGB)
        rgb_to_words(channels[0], channels[1], channels[2], count, words);
    else
        rgb_to_words(channels[0], channels[0], channels[0], count, words);
}

float sc_sstv_gamut_excess(sc_sstv_range range, const float yuv[3])
{
    const scale of = scales[range];
    const float from_grey = (yuv[0] - of.black) / of.luma_gain - 127.5f;
    const float blue = (yuv[1] - no_colour) * u_span / of.chroma_gain,
                red = (yuv[2] - no_colour) * v_span / of.chroma_gain;
    const float green = -(red_share * red + blue_share * blue) / green_share;
    return fmaxf(fmaxf(fabsf(from_grey + red), fabsf(from_grey + green)), fabsf(from_grey + blue)) -
           127.5f;
}
