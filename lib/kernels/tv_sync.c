// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/tv_sync.h"

#include "kernels/support/vector.h"

#include <float.h>

SC_DEFINE_KERNEL(void, sc_copy_finite, const float *restrict in, float gain, float *restrict out,
                 size_t count)
{
    for (size_t n = 0; n < count; n += SC_WIDTH) {
        const sc_floats value = sc_load_some(in + n, count - n);
        const sc_ints kept = (sc_abs(value) <= 1e6f) & (sc_ints)(gain * value);
        sc_store_some(out + n, (sc_floats)kept, count - n);
    }
}

SC_DEFINE_KERNEL(float, sc_bell_mean, const float *in, float start, float step, size_t count)
{
    sc_floats x = start + step * sc_to_floats(sc_lane_indices()), total = {0}, weights = {0};
    for (size_t n = 0; n < count; n += SC_WIDTH, x += step * SC_WIDTH) {
        const sc_floats parabola = sc_greater(1 - x * x, sc_splat(0));
        total += parabola * parabola * sc_load(in + n);
        weights += parabola * parabola;
    }
    return sc_sum_lanes(total) / (sc_sum_lanes(weights) + FLT_MIN);
}

SC_DEFINE_KERNEL(void, sc_dot_four, const float *in, const float *taps, float *sums, size_t count)
{
    sc_floats totals[4] = {{0}};
    for (size_t n = 0; n < count; n += SC_WIDTH) {
        SC_UNROLLED
        for (size_t row = 0; row < 4; row++)
            totals[row] += sc_load(in + n) * sc_load(taps + row * count + n);
    }
    for (size_t row = 0; row < 4; row++)
        sums[row] = sc_sum_lanes(totals[row]);
}

SC_DEFINE_KERNEL(void, sc_fill, float *out, float value, size_t count)
{
    for (size_t n = 0; n < count; n++)
        out[n] = value;
}
