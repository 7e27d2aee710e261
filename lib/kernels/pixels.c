// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/pixels.h"

#include "kernels/support/shorts.h"

typedef uint32_t __attribute__((may_alias, aligned(1))) word;
typedef uint16_t __attribute__((may_alias, aligned(1))) channel_pair;

/// Green and blue are left where they lie in the word, which saves shifting them.
SC_INLINE sc_primaries_mix in_place(sc_primaries_mix mix)
{
    return (sc_primaries_mix){mix.r, mix.g * 0x1p-8f, mix.b * 0x1p-16f, mix.offset};
}

SC_INLINE float mixed(sc_primaries_mix mix, uint32_t pixel)
{
    return mix.offset + mix.r * (float)(int)(pixel & 0xFF) + mix.g * (float)(int)(pixel & 0xFF00) +
           mix.b * (float)(int)(pixel & 0xFF0000);
}

SC_DEFINE_KERNEL(void, sc_pixels_to_plane, const void *pixels, const sc_primaries_mix *mix,
                 float *plane, size_t count)
{
    const word *words = pixels;
    const sc_primaries_mix weights = in_place(*mix);
#pragma omp simd
    for (size_t x = 0; x < count; x++)
        plane[x] = mixed(weights, words[x]);
}

SC_DEFINE_KERNEL(void, sc_pixels_to_planes, const void *pixels, const sc_primaries_mix mixes[3],
                 float *const planes[3], size_t count)
{
    const word *words = pixels;
    const sc_primaries_mix a = in_place(mixes[0]), b = in_place(mixes[1]), c = in_place(mixes[2]);
    float *first = planes[0], *second = planes[1], *third = planes[2];
#pragma omp simd
    for (size_t x = 0; x < count; x++) {
        const uint32_t pixel = words[x];
        first[x] = mixed(a, pixel);
        second[x] = mixed(b, pixel);
        third[x] = mixed(c, pixel);
    }
}

// Every frame of a video is converted, so it is done in 16 bits, with twice the lanes.

SC_INLINE int16_t scaled(uint8_t byte, int16_t gain)
{
    return (int16_t)((int16_t)((byte ^ 0x80) << 8) * gain >> 16);
}

SC_INLINE uint16_t to_channel(int16_t level)
{
    const int16_t whole = (int16_t)(level >> SC_YCBCR_FRACTION_BITS);
    const int16_t positive = whole > 0 ? whole : 0;
    return (uint16_t)(positive < 255 ? positive : 255);
}

SC_INLINE void join(uint8_t y, uint8_t cb, uint8_t cr, sc_ycbcr_gains gains, channel_pair *pairs)
{
    const int16_t grey = (int16_t)(gains.middle + scaled(y, gains.luma));
    const uint16_t r = to_channel((int16_t)(grey + scaled(cr, gains.red)));
    const uint16_t g = to_channel(
        (int16_t)(grey + scaled(cr, gains.green_by_red) + scaled(cb, gains.green_by_blue)));
    const uint16_t b = to_channel((int16_t)(grey + scaled(cb, gains.blue)));
    pairs[0] = (uint16_t)(r | g << 8);
    pairs[1] = b | 0xFF00;
}

#if SC_TUNED
SC_INLINE sc_shorts times(sc_shorts centred, int16_t gain)
{
    return sc_multiply_high(centred, (sc_shorts){0} + gain);
}

SC_INLINE void join_vectors(sc_words y_bytes, sc_words cb_bytes, sc_words cr_bytes,
                            sc_ycbcr_gains gains, word *pixels)
{
    sc_shorts y[2], cb[2], cr[2], r[2], g[2], b[2], red_green[2], blue_alpha[2];
    sc_centre_bytes(y_bytes, y);
    sc_centre_bytes(cb_bytes, cb);
    sc_centre_bytes(cr_bytes, cr);
    SC_UNROLLED
    for (int i = 0; i < 2; i++) {
        const sc_shorts grey = times(y[i], gains.luma) + gains.middle;
        r[i] = (grey + times(cr[i], gains.red)) >> SC_YCBCR_FRACTION_BITS;
        g[i] = (grey + times(cr[i], gains.green_by_red) + times(cb[i], gains.green_by_blue)) >>
               SC_YCBCR_FRACTION_BITS;
        b[i] = (grey + times(cb[i], gains.blue)) >> SC_YCBCR_FRACTION_BITS;
    }
    sc_zip_bytes(sc_pack_bytes(r[0], r[1]), sc_pack_bytes(g[0], g[1]), red_green);
    sc_zip_bytes(sc_pack_bytes(b[0], b[1]), ~(sc_words){0}, blue_alpha);
    SC_UNROLLED
    for (int i = 0; i < 2; i++) {
        sc_words fours[2];
        sc_zip_shorts(red_green[i], blue_alpha[i], fours);
        sc_store_zipped(pixels + 8 * i, 16 * sizeof *pixels, fours[0], fours[1]);
    }
}
#endif

SC_DEFINE_KERNEL(void, sc_pixels_from_ycbcr, const uint8_t *restrict y, const uint8_t *restrict cb,
                 const uint8_t *restrict cr, bool halved, const sc_ycbcr_gains *gains,
                 void *restrict pixels, size_t count)
{
    const sc_ycbcr_gains by = *gains;
    size_t x = 0;
#if SC_TUNED
    // The last vector overlaps the one before it, unless it would start on an odd pixel.
    for (size_t at = 0; count >= SC_BYTES && x + 1 < count; x = at + SC_BYTES) {
        at = x + SC_BYTES <= count ? x : (count - SC_BYTES) / 2 * 2;
        join_vectors(sc_load_words(y + at),
                     halved ? sc_load_doubled(cb + at / 2) : sc_load_words(cb + at),
                     halved ? sc_load_doubled(cr + at / 2) : sc_load_words(cr + at), by,
                     (word *)pixels + at);
    }
#endif
    channel_pair *pairs = pixels;
    if (!halved) {
        for (; x < count; x++)
            join(y[x], cb[x], cr[x], by, pairs + 2 * x);
        return;
    }
    for (size_t i = x / 2; i < count / 2; i++) {
        join(y[2 * i], cb[i], cr[i], by, pairs + 4 * i);
        join(y[2 * i + 1], cb[i], cr[i], by, pairs + 4 * i + 2);
    }
    if (count % 2)
        join(y[count - 1], cb[count / 2], cr[count / 2], by, pairs + 2 * (count - 1));
}
