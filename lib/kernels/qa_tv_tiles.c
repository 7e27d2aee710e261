// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/qa_check.h"
#include "kernels/tv_tiles.h"

enum { STRIDE = SC_TILE + 3, PLANE = SC_TILE * STRIDE, MOST_TERMS = 4 };

// A kernel of one size is timed on as many tiles as hold `count` samples.
static size_t tiles_in(size_t count, size_t area)
{
    return count / area + 1;
}

#define CHECK_DISTANCE(kernel)                                                                     \
    SC_CHECK(kernel, 1e-5)                                                                         \
    {                                                                                              \
        const float *planes = sc_check_floats(check, 2 * PLANE, -1, 1);                            \
        float distance = 0;                                                                        \
        SC_TIMED(for (size_t i = tiles_in(count, SC_TILE_AREA); i > 0; i--) distance =             \
                     kernel(planes, planes + PLANE, STRIDE));                                      \
        sc_check_result(check, distance);                                                          \
    }

CHECK_DISTANCE(sc_tv_tile_distance)
CHECK_DISTANCE(sc_tv_tile_coarse_distance)
CHECK_DISTANCE(sc_tv_tile_area_distance)

static sc_tv_tile_sum random_sum(sc_check *check)
{
    sc_tv_tile_sum sum = {.count = (size_t)sc_check_int(check, 1, MOST_TERMS)};
    const float *planes = sc_check_floats(check, MOST_TERMS * PLANE, -1, 1);
    for (size_t k = 0; k < sum.count; k++) {
        sum.from[k] = planes + k * PLANE;
        for (int y = 0; y < SC_TILE; y++)
            sum.weights[k][y] = sc_check_float(check, -0.5f, 1);
    }
    return sum;
}

SC_CHECK(sc_tv_tile_power, 1e-5)
{
    const sc_tv_tile_sum sum = random_sum(check);
    float power = 0;
    SC_TIMED(for (size_t i = tiles_in(count, SC_TILE_AREA); i > 0; i--) power =
                 sc_tv_tile_power(&sum, STRIDE));
    sc_check_result(check, power);
}

SC_CHECK(sc_tv_tile_products, 1e-4)
{
    const float *planes = sc_check_floats(check, 4 * PLANE, -1, 1);
    const float *const tiles[] = {planes, planes + PLANE, planes + 2 * PLANE, planes + 3 * PLANE};
    const size_t lag = (size_t)sc_check_int(check, 1, 4), times = tiles_in(count, SC_TILE_AREA);
    float *products = sc_check_floats(check, 16 * times, 0, 0);
    SC_TIMED(for (size_t i = 0; i < times; i++)
                 sc_tv_tile_products(tiles, STRIDE, lag, products + 16 * i));
}

SC_CHECK(sc_tv_tile_gather, 1e-5)
{
    const sc_tv_tile_sum sum = random_sum(check);
    float *tile = sc_check_floats(check, SC_TILE_AREA, -1, 1);
    SC_TIMED(for (size_t i = tiles_in(count, SC_TILE_AREA); i > 0; i--)
                 sc_tv_tile_gather(&sum, STRIDE, tile));
}

SC_CHECK(sc_tv_tile_add, 1e-6)
{
    const float *tile = sc_check_floats(check, SC_TILE_AREA, -1, 1);
    float *plane = sc_check_floats(check, PLANE, -1, 1);
    SC_TIMED(for (size_t i = tiles_in(count, SC_TILE_AREA); i > 0; i--)
                 sc_tv_tile_add(tile, plane, STRIDE));
}

SC_CHECK(sc_tv_sift_tiles, 1e-3)
{
    sc_tv_sieve *sieve = (sc_tv_sieve *)sc_check_floats(check, sizeof *sieve / sizeof(float), 0, 1);
    sieve->pal = count % 2;
    const float *notes = sc_check_floats(check, sizeof(sc_tv_tile_notes) / sizeof(float), 0, 1);
    const size_t floats = SC_TILES_AT_ONCE * 2 * SC_TILE_AREA;
    const float *in = sc_check_floats(check, floats, -1, 1);
    float *out = sc_check_floats(check, floats, 0, 0);
    SC_TIMED(for (size_t i = tiles_in(count, floats / 2); i > 0; i--) sc_tv_sift_tiles(
        sieve, (const sc_tv_tile_notes *)notes, (const sc_tv_tile *)in, (sc_tv_tile *)out));
}

SC_CHECK(sc_tv_deal_three, 1e-6)
{
    const float *in = sc_check_floats(check, 3 * count, -1, 1);
    float *out = sc_check_floats(check, 3 * count, -1, 1);
    float *const rows[] = {out, out + count, out + 2 * count};
    SC_TIMED(sc_tv_deal_three(in, 0.7f, rows, count));
}

SC_CHECK(sc_tv_take_chroma, 1e-5)
{
    const float *in = sc_check_floats(check, 5 * count, -1, 1);
    float *luma = sc_check_floats(check, count, -1, 1);
    SC_TIMED(sc_tv_take_chroma(in, in + count, in + 2 * count, in + 3 * count, in + 4 * count, luma,
                               count));
}
