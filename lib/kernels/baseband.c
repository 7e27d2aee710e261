// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/baseband.h"

#include "kernels/support/vector.h"
#include "kernels/turns.h"

SC_DEFINE_KERNEL(void, sc_mix_chirp, const float *in_re, const float *in_im, float turns,
                 float bend, float *re, float *im, int count)
{
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const float angle = sc_wrap_turns((turns + bend * (float)i) * (float)i);
        const float from_quarter = 0.25f - fabsf(angle);
        const float c = sc_sin_acute_turns(from_quarter);
        const float s = sc_sin_acute_turns(copysignf(0.25f - fabsf(from_quarter), angle));
        const float x = in_re[i], y = in_im[i];
        re[i] = x * c - y * s;
        im[i] = x * s + y * c;
    }
}

SC_DEFINE_KERNEL(void, sc_autocorrelate, const float *re, const float *im, int count, int lag,
                 float sum[2])
{
    sc_floats sums[4];
    sc_clear(sums, 4);
    int i = 0;
    for (; i + SC_WIDTH <= count; i += SC_WIDTH) {
        const sc_floats x = sc_load(re + i), y = sc_load(im + i);
        const sc_floats later_x = sc_load(re + i + lag), later_y = sc_load(im + i + lag);
        sums[0] += later_x * x;
        sums[1] += later_y * y;
        sums[2] += later_y * x;
        sums[3] += later_x * y;
    }
    float x = sc_sum_lanes(sums[0] + sums[1]), y = sc_sum_lanes(sums[2] - sums[3]);
    for (; i < count; i++) {
        x += re[i + lag] * re[i] + im[i + lag] * im[i];
        y += im[i + lag] * re[i] - re[i + lag] * im[i];
    }
    sum[0] = x;
    sum[1] = y;
}

SC_DEFINE_KERNEL(void, sc_read_between, const float *weights, const float *in_re,
                 const float *in_im, const unsigned *at, float *re, float *im, int count)
{
    for (int done = 0; done < count; done += SC_WIDTH) {
        sc_floats x[SC_WIDTH], y[SC_WIDTH];
        SC_UNROLLED
        for (int i = 0; i < SC_WIDTH; i++) {
            const float *row = weights + at[done + i] % SC_BETWEEN_PHASES * SC_BETWEEN_POINTS;
            x[i] = sc_eight_products(row, in_re + at[done + i] / SC_BETWEEN_PHASES);
            y[i] = sc_eight_products(row, in_im + at[done + i] / SC_BETWEEN_PHASES);
        }
        sc_store(re + done, sc_sum_each(x));
        sc_store(im + done, sc_sum_each(y));
    }
}

/// Lane i is the sum of the i-th four of the floats in `parts`.
SC_INLINE sc_floats add_fours(const sc_floats parts[4])
{
    const sc_floats sums =
        sc_add_pairs(sc_add_pairs(parts[0], parts[1]), sc_add_pairs(parts[2], parts[3]));
    return SC_PICK(sums, sums, SC_BY_WIDTH((0, 1, 2, 3), (0, 4, 1, 5, 2, 6, 3, 7)));
}

SC_DEFINE_KERNEL(void, sc_sum_fours, const float *re, const float *im, const float turn[2],
                 float *sum_re, float *sum_im, float *energy, size_t count)
{
    const float cosine = turn[0], sine = turn[1];
    for (size_t done = 0; done < count; done += SC_WIDTH) {
        const size_t left = count - done;
        sc_floats x[4], y[4], power[4];
        SC_UNROLLED
        for (size_t i = 0; i < 4; i++) {
            const size_t at = 4 * done + i * SC_WIDTH;
            x[i] = at < 4 * count ? sc_load_some(re + at, 4 * count - at) : (sc_floats){0};
            y[i] = at < 4 * count ? sc_load_some(im + at, 4 * count - at) : (sc_floats){0};
            power[i] = x[i] * x[i] + y[i] * y[i];
        }
        const sc_floats a = add_fours(x), b = add_fours(y);
        sc_store_some(sum_re + done, a * cosine - b * sine, left);
        sc_store_some(sum_im + done, a * sine + b * cosine, left);
        sc_store_some(energy + done, add_fours(power), left);
    }
}
