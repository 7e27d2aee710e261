// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/tv_tiles.h"

#include "kernels/support/vector.h"

enum { ACROSS = SC_TILE / SC_WIDTH };

SC_DEFINE_KERNEL(float, sc_tv_tile_distance, const float *a, const float *b, size_t stride)
{
    sc_floats sums[2 * ACROSS] = {{0}};
    for (size_t y = 0; y < SC_TILE; y += 2) {
        SC_UNROLLED
        for (size_t i = 0; i < 2 * ACROSS; i++) {
            const size_t at = (y + i / ACROSS) * stride + i % ACROSS * SC_WIDTH;
            const sc_floats difference = sc_load(a + at) - sc_load(b + at);
            sums[i] += difference * difference;
        }
    }
    for (size_t i = 1; i < 2 * ACROSS; i++)
        sums[0] += sums[i];
    return sc_sum_lanes(sums[0]) / SC_TILE_AREA;
}

SC_DEFINE_KERNEL(float, sc_tv_tile_coarse_distance, const float *a, const float *b, size_t stride)
{
    enum { HALF = SC_TILE / 2 };
    sc_floats total = {0};
    for (size_t i = 0; i < 2 * ACROSS; i++) {
        const size_t first = i / ACROSS * HALF * stride + i % ACROSS * SC_WIDTH;
        sc_floats column = {0};
        SC_UNROLLED
        for (size_t y = 0; y < HALF; y++)
            column += sc_load(a + first + y * stride) - sc_load(b + first + y * stride);
        total += column * column;
    }
    return sc_sum_lanes(total) / (HALF * SC_TILE_AREA);
}

SC_DEFINE_KERNEL(float, sc_tv_tile_area_distance, const float *a, const float *b, size_t stride)
{
    enum { HALF = SC_TILE / 2 };
    float total = 0;
    for (size_t quarter = 0; quarter < 4; quarter++) {
        const size_t first = quarter / 2 * HALF * stride + quarter % 2 * HALF;
        sc_floats sums = {0};
        for (size_t x = first; x < first + HALF; x += SC_WIDTH) {
            SC_UNROLLED
            for (size_t y = 0; y < HALF; y++)
                sums += sc_load(a + x + y * stride) - sc_load(b + x + y * stride);
        }
        const float sum = sc_sum_lanes(sums);
        total += sum * sum;
    }
    return total / (HALF * HALF * SC_TILE_AREA);
}

SC_INLINE void sum_row(const sc_tv_tile_sum *sum, size_t stride, size_t y, sc_floats row[ACROSS])
{
    for (size_t x = 0; x < ACROSS; x++)
        row[x] = sum->weights[0][y] * sc_load(sum->from[0] + y * stride + x * SC_WIDTH);
    for (size_t k = 1; k < sum->count; k++)
        for (size_t x = 0; x < ACROSS; x++)
            row[x] += sum->weights[k][y] * sc_load(sum->from[k] + y * stride + x * SC_WIDTH);
}

SC_DEFINE_KERNEL(float, sc_tv_tile_power, const sc_tv_tile_sum *sum, size_t stride)
{
    sc_floats total = {0}, row[ACROSS];
    for (size_t y = 0; y < SC_TILE; y++) {
        sum_row(sum, stride, y, row);
        for (size_t x = 0; x < ACROSS; x++)
            total += row[x] * row[x];
    }
    return sc_sum_lanes(total) / SC_TILE_AREA;
}

SC_DEFINE_KERNEL(void, sc_tv_tile_gather, const sc_tv_tile_sum *sum, size_t stride, float *tile)
{
    sc_floats row[ACROSS];
    for (size_t y = 0; y < SC_TILE; y++) {
        sum_row(sum, stride, y, row);
        for (size_t x = 0; x < ACROSS; x++)
            sc_store(tile + y * SC_TILE + x * SC_WIDTH, row[x]);
    }
}

SC_DEFINE_KERNEL(void, sc_tv_tile_products, const float *const tiles[4], size_t stride, size_t lag,
                 float *products)
{
    sc_floats sums[4][4] = {{{0}}};
    for (size_t i = 0; i < (SC_TILE - lag) * ACROSS; i++) {
        const size_t at = i / ACROSS * stride + i % ACROSS * SC_WIDTH;
        sc_floats terms[4];
        SC_UNROLLED
        for (size_t k = 0; k < 4; k++) {
            terms[k] = sc_load(tiles[k] + at) - sc_load(tiles[k] + at + lag * stride);
            if (k > 0)
                terms[k] -= terms[0];
            SC_UNROLLED
            for (size_t other = 0; other <= k; other++)
                sums[k][other] += terms[k] * terms[other];
        }
    }
    SC_UNROLLED
    for (size_t k = 0; k < 4; k++) {
        SC_UNROLLED
        for (size_t other = 0; other <= k; other++) {
            const float mean = sc_sum_lanes(sums[k][other]) / (float)((SC_TILE - lag) * SC_TILE);
            products[4 * other + k] = products[4 * k + other] += mean;
        }
    }
}

SC_DEFINE_KERNEL(void, sc_tv_tile_add, const float *tile, float *plane, size_t stride)
{
    for (size_t y = 0; y < SC_TILE; y++)
        for (size_t x = 0; x < SC_TILE; x += SC_WIDTH)
            sc_store(plane + y * stride + x,
                     sc_load(plane + y * stride + x) + sc_load(tile + y * SC_TILE + x));
}

SC_DEFINE_KERNEL(void, sc_tv_deal_three, const float *in, float gain, float *const out[3],
                 size_t count)
{
    float *first = out[0], *second = out[1], *third = out[2];
#pragma omp simd
    for (size_t x = 0; x < count; x++) {
        first[x] = gain * in[3 * x];
        second[x] = gain * in[3 * x + 1];
        third[x] = gain * in[3 * x + 2];
    }
}

SC_DEFINE_KERNEL(void, sc_tv_take_chroma, const float *video, const float *u, const float *v,
                 const float *sine, const float *cosine, float *luma, size_t count)
{
#pragma omp simd
    for (size_t x = 0; x < count; x++)
        luma[x] = video[x] - u[x] * sine[x] - v[x] * cosine[x];
}
