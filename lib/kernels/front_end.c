// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/front_end.h"

#include "kernels/support/vector.h"

/// VOLK's dot product waits on a single sum, and then spends as long adding its lanes.
SC_INLINE void dot_group(const float *in, const int *starts, const float *taps, const int *filters,
                         size_t length, float *out)
{
    sc_floats sums[SC_POLYPHASE_GROUP];
    sc_clear(sums, SC_POLYPHASE_GROUP);
    for (size_t k = 0; k < length; k += SC_WIDTH) {
        SC_UNROLLED
        for (int i = 0; i < SC_POLYPHASE_GROUP; i++)
            sums[i] += sc_load(in + starts[i] + k) * sc_load(taps + (filters ? filters[i] : 0) + k);
    }
    SC_UNROLLED
    for (int i = 0; i < SC_POLYPHASE_GROUP; i += SC_WIDTH)
        sc_store(out + i, sc_sum_each(sums + i));
}

SC_DEFINE_KERNEL(void, sc_polyphase, const float *in, const int *starts, const float *taps,
                 const int *filters, size_t length, float *out, size_t count)
{
    for (size_t i = 0; i < count; i += SC_POLYPHASE_GROUP)
        if (filters)
            dot_group(in, starts + i, taps, filters + i, length, out + i);
        else // so that the taps are loaded once for the whole group
            dot_group(in, starts + i, taps, NULL, length, out + i);
}

SC_DEFINE_KERNEL(void, sc_analytic_filter, const float *taps_re, const float *taps_im,
                 size_t length, const float *in, float *re, float *im, size_t count)
{
    enum { AT_ONCE = 4 }; // with both parts, eight sums: enough to hide a multiply-add's latency
    const size_t middle = length / 2;
    for (size_t first = 0; first < count; first += AT_ONCE * SC_WIDTH) {
        const float *early = in + first, *late = early + length - 1;
        sc_floats x[AT_ONCE], y[AT_ONCE];
        sc_clear(y, AT_ONCE);
        SC_UNROLLED
        for (int i = 0; i < AT_ONCE; i++)
            x[i] = taps_re[middle] * sc_load(early + middle + i * SC_WIDTH);
        for (size_t k = 0; k < middle; k++, early++, late--) {
            const float tap_re = taps_re[k], tap_im = taps_im[k];
            SC_UNROLLED
            for (int i = 0; i < AT_ONCE; i++) {
                const sc_floats a = sc_load_once(early + i * SC_WIDTH),
                                b = sc_load_once(late + i * SC_WIDTH);
                x[i] = sc_settle(x[i] + tap_re * (a + b));
                y[i] = sc_settle(y[i] + tap_im * (a - b));
            }
        }
        SC_UNROLLED
        for (int i = 0; i < AT_ONCE; i++) {
            sc_store(re + first + i * SC_WIDTH, x[i]);
            sc_store(im + first + i * SC_WIDTH, y[i]);
        }
    }
}
