// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/channel_filter.h"

#include "kernels/support/vector.h"

SC_DEFINE_KERNEL(void, sc_decimate_complex, const float *restrict in, size_t stride,
                 const float *restrict taps_re, const float *restrict taps_im, size_t length,
                 float *restrict out, size_t count)
{
    const sc_ints is_real = (sc_lane_indices() & 1) == 0;
    const sc_floats zero = {0};
    for (size_t n = 0; n < count; n++, in += 2 * stride) {
        sc_floats by_re[2] = {zero, zero}, by_im[2] = {zero, zero};
        for (size_t tap = 0; tap < 2 * length; tap += 2 * SC_WIDTH) {
            SC_UNROLLED
            for (int half = 0; half < 2; half++) {
                const sc_floats samples = sc_load(in + tap + half * SC_WIDTH);
                by_re[half] += samples * sc_load(taps_re + tap + half * SC_WIDTH);
                by_im[half] += samples * sc_load(taps_im + tap + half * SC_WIDTH);
            }
        }
        const sc_floats straight = by_re[0] + by_re[1], turned = by_im[0] + by_im[1];
        const sc_floats crossed =
            SC_PICK(turned, turned, SC_BY_WIDTH((1, 0, 3, 2), (1, 0, 3, 2, 5, 4, 7, 6)));
        sc_floats sum = straight + sc_select(is_real, -crossed, crossed);
#if SC_WIDTH == 8
        sum += SC_PICK(sum, sum, 4, 5, 6, 7, 0, 1, 2, 3);
#endif
        out[2 * n] = sum[0] + sum[2];
        out[2 * n + 1] = sum[1] + sum[3];
    }
}

SC_DEFINE_KERNEL(void, sc_interpolate_rows, const float *restrict in, double start, double step,
                 const float *restrict taps, size_t length, float *restrict out, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        const size_t place =
            (size_t)(int64_t)((start + step * (double)n) * SC_INTERPOLATION_ROWS + 0.5);
        const float *from = in + place / SC_INTERPOLATION_ROWS;
        const float *row = taps + place % SC_INTERPOLATION_ROWS * length;
        sc_floats first = {0}, second = {0};
        for (size_t tap = 0; tap < length; tap += 2 * SC_WIDTH) {
            first += sc_load(from + tap) * sc_load(row + tap);
            second += sc_load(from + tap + SC_WIDTH) * sc_load(row + tap + SC_WIDTH);
        }
        out[n] = sc_sum_lanes(first + second);
    }
}
