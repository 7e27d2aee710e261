// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/scale.h"

#include "kernels/support/shorts.h"

enum {
    ENLARGING_TAPS = 6, // enlargement, which video mostly needs, gets loops that are unrolled
    // Keeping the high half of each product loses up to 1/32 of a level. Longer filters would
    // lose too much, so they add whole products.
    MOST_SHORT_TAPS = 16,
    BLOCK = 128, // channels that the plain loops sum at once
    OUT_BITS = 5,
};

/// Half a unit for each product, which is what truncating them loses on average.
SC_INLINE int16_t loss(size_t taps)
{
    return (int16_t)(taps / 2);
}

SC_INLINE int16_t rounding(size_t taps)
{
    return (int16_t)(loss(taps) + (128 << OUT_BITS) + (1 << OUT_BITS) / 2);
}

SC_INLINE int16_t centred(uint8_t byte)
{
    return (int16_t)((byte ^ 0x80) << 8);
}

/// The nearest byte to a channel between the passes, or to a vector of them; not yet clipped.
#define LEVEL_OF(channel) ((((channel) >> 6) + 257) >> 1)

SC_INLINE uint8_t clipped(int16_t level)
{
    const int16_t positive = level > 0 ? level : 0;
    return (uint8_t)(positive < 255 ? positive : 255);
}

SC_INLINE void down_block(const uint8_t *restrict rows, size_t stride,
                          const sc_scale_weight *weights, size_t taps, int16_t *restrict out,
                          size_t count)
{
    if (taps > MOST_SHORT_TAPS) {
        int32_t sums[BLOCK] = {0};
        for (size_t tap = 0; tap < taps; tap++, rows += stride)
            for (size_t i = 0; i < count; i++)
                sums[i] += centred(rows[i]) * weights[tap].twice[0];
        for (size_t i = 0; i < count; i++)
            out[i] = (int16_t)(sums[i] >> 15);
        return;
    }
    int16_t sums[BLOCK] = {0};
    for (size_t tap = 0; tap < taps; tap++, rows += stride)
        for (size_t i = 0; i < count; i++)
            sums[i] =
                (int16_t)(sums[i] + (int16_t)(centred(rows[i]) * weights[tap].twice[0] >> 16));
    for (size_t i = 0; i < count; i++)
        out[i] = (int16_t)(2 * (sums[i] + loss(taps)));
}

SC_INLINE void across_column(const int16_t *restrict under, const sc_scale_weight *weights,
                             size_t taps, uint8_t *restrict bytes)
{
    int16_t sums[SC_SCALE_COLUMN] = {0};
    if (taps > MOST_SHORT_TAPS) {
        int32_t whole[SC_SCALE_COLUMN] = {0};
        for (size_t tap = 0; tap < taps; tap++, under += SC_SCALE_COLUMN)
#pragma omp simd
            for (int i = 0; i < SC_SCALE_COLUMN; i++)
                whole[i] += under[i] * weights[tap].twice[0];
        for (int i = 0; i < SC_SCALE_COLUMN; i++)
            sums[i] = (int16_t)((whole[i] >> 16) - loss(taps));
    } else {
        for (size_t tap = 0; tap < taps; tap++, under += SC_SCALE_COLUMN)
#pragma omp simd
            for (int i = 0; i < SC_SCALE_COLUMN; i++)
                sums[i] = (int16_t)(sums[i] + (int16_t)(under[i] * weights[tap].twice[0] >> 16));
    }
#pragma omp simd
    for (int i = 0; i < SC_SCALE_COLUMN; i++)
        bytes[i] = clipped((int16_t)((int16_t)(sums[i] + rounding(taps)) >> OUT_BITS));
}

#if SC_TUNED
SC_INLINE sc_shorts weighted(sc_shorts values, const sc_scale_weight *weight)
{
    uint32_t both;
    memcpy(&both, weight, sizeof both);
    return sc_multiply_high(values, (sc_shorts)((sc_words){0} + both));
}

SC_INLINE size_t down_vectors(const uint8_t *rows, size_t stride,
                              const sc_scale_weight *restrict weights, size_t taps,
                              int16_t *restrict out, size_t count)
{
    size_t i = 0;
    for (; i + SC_BYTES <= count; i += SC_BYTES) {
        sc_shorts low = (sc_shorts){0} + loss(taps), high = low;
        for (size_t tap = 0; tap < taps; tap++) {
            sc_shorts halves[2];
            sc_centre_bytes(sc_load_words(rows + tap * stride + i), halves);
            low += weighted(halves[0], weights + tap);
            high += weighted(halves[1], weights + tap);
        }
        sc_store_zipped(out + i, 32, (sc_words)(low + low), (sc_words)(high + high));
    }
    return i;
}

/// Each 16 bytes of a vector hold two rows, so four columns pack and shuffle into 16 bytes a row.
SC_INLINE size_t across_vectors(const int16_t *band, const int *first,
                                const sc_scale_weight *weights, size_t taps,
                                uint8_t *const rows[SC_SCALE_BAND], size_t count)
{
    size_t x = 0;
    for (; x + 4 <= count; x += 4) {
        SC_UNROLLED
        for (size_t row = 0; row < SC_SCALE_BAND; row += SC_SHORTS / 4) {
            sc_shorts sums[4];
            SC_UNROLLED
            for (size_t i = 0; i < 4; i++) {
                const int16_t *under = band + SC_SCALE_COLUMN * (size_t)first[x + i] + 4 * row;
                sc_shorts sum = (sc_shorts){0} + rounding(taps);
                for (size_t tap = 0; tap < taps; tap++)
                    sum += weighted((sc_shorts)sc_load_words(under + SC_SCALE_COLUMN * tap),
                                    weights + (x + i) * taps + tap);
                sums[i] = sum >> OUT_BITS;
            }
            const sc_floats left = (sc_floats)sc_pack_bytes(sums[0], sums[1]);
            const sc_floats right = (sc_floats)sc_pack_bytes(sums[2], sums[3]);
            const sc_floats pairs[] = {
                SC_PICK(left, right, SC_BY_WIDTH((0, 2, 4, 6), (0, 2, 8, 10, 4, 6, 12, 14))),
                SC_PICK(left, right, SC_BY_WIDTH((1, 3, 5, 7), (1, 3, 9, 11, 5, 7, 13, 15)))};
            SC_UNROLLED
            for (size_t i = 0; i < SC_SHORTS / 4; i++)
                sc_store_sixteen(rows[row + i] + 4 * x, (sc_words)pairs[i % 2], i / 2);
        }
    }
    return x;
}
#endif

SC_DEFINE_KERNEL(void, sc_scale_down, const uint8_t *rows, size_t stride,
                 const sc_scale_weight *weights, size_t taps, int16_t *out, size_t count)
{
    size_t i = 0;
#if SC_TUNED
    if (taps == ENLARGING_TAPS)
        i = down_vectors(rows, stride, weights, ENLARGING_TAPS, out, count);
    else if (taps <= MOST_SHORT_TAPS)
        i = down_vectors(rows, stride, weights, taps, out, count);
#endif
    for (; i + BLOCK <= count; i += BLOCK)
        down_block(rows + i, stride, weights, taps, out + i, BLOCK);
    if (i < count)
        down_block(rows + i, stride, weights, taps, out + i, count - i);
}

SC_DEFINE_KERNEL(void, sc_scale_to_bytes, const int16_t *restrict row, uint8_t *restrict bytes,
                 size_t count)
{
    size_t i = 0;
#if SC_TUNED
    for (; i + SC_BYTES <= count; i += SC_BYTES) {
        const sc_shorts a = (sc_shorts)sc_load_words(row + i);
        const sc_shorts b = (sc_shorts)sc_load_words(row + i + SC_SHORTS);
        const sc_words packed = sc_pack_bytes(LEVEL_OF(a), LEVEL_OF(b));
        sc_store_words(bytes + i, SC_PICK(packed, packed,
                                          SC_BY_WIDTH((0, 1, 2, 3), (0, 1, 4, 5, 2, 3, 6, 7))));
    }
#endif
    for (; i < count; i++)
        bytes[i] = clipped((int16_t)LEVEL_OF(row[i]));
}

SC_DEFINE_KERNEL(void, sc_scale_interleave, const int16_t *const rows[SC_SCALE_BAND], int16_t *band,
                 size_t count)
{
    typedef uint64_t __attribute__((may_alias, aligned(2))) pixel;
    const pixel *a = (const pixel *)rows[0], *b = (const pixel *)rows[1];
    const pixel *c = (const pixel *)rows[2], *d = (const pixel *)rows[3];
    pixel *out = (pixel *)band;
    size_t x = 0;
#if SC_TUNED
    for (; x + SC_WIDTH / 2 <= count; x += SC_WIDTH / 2) {
        const sc_words in[] = {sc_load_words(a + x), sc_load_words(b + x), sc_load_words(c + x),
                               sc_load_words(d + x)};
        sc_words even[2], odd[2];
        for (int i = 0; i < 2; i++) {
            even[i] = SC_PICK(in[2 * i], in[2 * i + 1],
                              SC_BY_WIDTH((0, 1, 4, 5), (0, 1, 8, 9, 4, 5, 12, 13)));
            odd[i] = SC_PICK(in[2 * i], in[2 * i + 1],
                             SC_BY_WIDTH((2, 3, 6, 7), (2, 3, 10, 11, 6, 7, 14, 15)));
        }
        sc_store_zipped(out + SC_SCALE_BAND * x, 64, even[0], even[1]);
        sc_store_zipped(out + SC_SCALE_BAND * (x + 1), 64, odd[0], odd[1]);
    }
#endif
    for (; x < count; x++) {
        const pixel column[] = {a[x], b[x], c[x], d[x]};
        memcpy(out + SC_SCALE_BAND * x, column, sizeof column);
    }
}

SC_DEFINE_KERNEL(void, sc_scale_across, const int16_t *band, const int *first,
                 const sc_scale_weight *weights, size_t taps, uint8_t *const rows[SC_SCALE_BAND],
                 size_t count)
{
    uint8_t *const to[] = {rows[0], rows[1], rows[2], rows[3]};
    size_t x = 0;
#if SC_TUNED
    if (taps == ENLARGING_TAPS)
        x = across_vectors(band, first, weights, ENLARGING_TAPS, to, count);
    else if (taps <= MOST_SHORT_TAPS)
        x = across_vectors(band, first, weights, taps, to, count);
#endif
    for (; x < count; x++) {
        uint8_t bytes[SC_SCALE_COLUMN];
        across_column(band + SC_SCALE_COLUMN * (size_t)first[x], weights + x * taps, taps, bytes);
        for (int row = 0; row < SC_SCALE_BAND; row++)
            memcpy(to[row] + 4 * x, bytes + 4 * row, 4);
    }
}
