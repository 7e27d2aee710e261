// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/fft.h"

#include "kernels/support/vector.h"

typedef struct {
    sc_floats re[4], im[4];
} points;

/// Works on four vectors of points `apart`, of which only `count` lanes need be there.
SC_INLINE points butterfly(sc_fft_points in, int from, int apart, const sc_floats twiddles[6],
                           int count)
{
    sc_floats re[4], im[4];
    SC_UNROLLED
    for (int k = 0; k < 4; k++) {
        re[k] = count < SC_WIDTH ? sc_load_some(in.re + from + k * apart, count)
                                 : sc_load_once(in.re + from + k * apart);
        im[k] = count < SC_WIDTH ? sc_load_some(in.im + from + k * apart, count)
                                 : sc_load_once(in.im + from + k * apart);
    }
    const sc_floats sum_re = re[0] + re[2], sum_im = im[0] + im[2];
    const sc_floats less_re = re[0] - re[2], less_im = im[0] - im[2];
    const sc_floats odd_re = re[1] + re[3], odd_im = im[1] + im[3];
    const sc_floats turned_re = im[1] - im[3], turned_im = re[3] - re[1];
    const sc_floats x[] = {less_re + turned_re, sum_re - odd_re, less_re - turned_re};
    const sc_floats y[] = {less_im + turned_im, sum_im - odd_im, less_im - turned_im};
    points out = {{sum_re + odd_re}, {sum_im + odd_im}};
    SC_UNROLLED
    for (int k = 0; k < 3; k++) {
        out.re[k + 1] = x[k] * twiddles[2 * k] - y[k] * twiddles[2 * k + 1];
        out.im[k + 1] = x[k] * twiddles[2 * k + 1] + y[k] * twiddles[2 * k];
    }
    return out;
}

/// Stores the first four lanes of each vector, and then any others.
SC_INLINE void store_fours(float *to, const sc_floats v[4])
{
#if SC_WIDTH == 8
    SC_UNROLLED
    for (int k = 0; k < 4; k += 2) {
        sc_store(to + 4 * k, SC_PICK(v[k], v[k + 1], 0, 1, 2, 3, 8, 9, 10, 11));
        sc_store(to + 4 * k + 16, SC_PICK(v[k], v[k + 1], 4, 5, 6, 7, 12, 13, 14, 15));
    }
#else
    SC_UNROLLED
    for (int k = 0; k < 4; k++)
        sc_store(to + 4 * k, v[k]);
#endif
}

/// Stores the first lane of each vector, then the second, and so on.
SC_INLINE void store_ones(float *to, const sc_floats v[4])
{
    sc_floats low[2], high[2], turned[4];
    SC_UNROLLED
    for (int k = 0; k < 2; k++) {
        low[k] =
            SC_PICK(v[2 * k], v[2 * k + 1], SC_BY_WIDTH((0, 4, 1, 5), (0, 8, 1, 9, 4, 12, 5, 13)));
        high[k] = SC_PICK(v[2 * k], v[2 * k + 1],
                          SC_BY_WIDTH((2, 6, 3, 7), (2, 10, 3, 11, 6, 14, 7, 15)));
    }
    SC_UNROLLED
    for (int k = 0; k < 2; k++) {
        const sc_floats *pairs = k ? high : low;
        turned[2 * k] =
            SC_PICK(pairs[0], pairs[1], SC_BY_WIDTH((0, 1, 4, 5), (0, 1, 8, 9, 4, 5, 12, 13)));
        turned[2 * k + 1] =
            SC_PICK(pairs[0], pairs[1], SC_BY_WIDTH((2, 3, 6, 7), (2, 3, 10, 11, 6, 7, 14, 15)));
    }
    store_fours(to, turned);
}

/// For the first two passes, whose runs are shorter than a vector, so that one spans several.
SC_INLINE void short_pass(sc_fft_points in, sc_fft_points out, const float *w, int quarter,
                          const int stride)
{
    for (int p = 0; p < quarter; p += SC_WIDTH / stride) {
        sc_floats twiddles[6];
        SC_UNROLLED
        for (int k = 0; k < 6; k++) {
            const float *at = w + k * quarter + p;
            twiddles[k] = stride == 1 ? sc_load(at)
                                      : sc_select(sc_lane_indices() < 4, sc_splat(at[0]),
                                                  sc_splat(at[SC_WIDTH / 8]));
        }
        const points made = butterfly(in, stride * p, stride * quarter, twiddles, SC_WIDTH);
        if (stride == 1) {
            store_ones(out.re + 4 * p, made.re);
            store_ones(out.im + 4 * p, made.im);
        } else {
            store_fours(out.re + 16 * p, made.re);
            store_fours(out.im + 16 * p, made.im);
        }
    }
}

SC_INLINE void long_pass(sc_fft_points in, sc_fft_points out, const float *w, int quarter,
                         int stride, int count)
{
    for (int p = 0; p < quarter; p++) {
        sc_floats twiddles[6];
        SC_UNROLLED
        for (int k = 0; k < 6; k++)
            twiddles[k] = sc_splat(w[k * quarter + p]);
        for (int q = 0; q < stride; q += SC_WIDTH) {
            const points made = butterfly(in, stride * p + q, stride * quarter, twiddles, count);
            SC_UNROLLED
            for (int k = 0; k < 4; k++) {
                sc_store_some(out.re + (4 * p + k) * stride + q, made.re[k], count);
                sc_store_some(out.im + (4 * p + k) * stride + q, made.im[k], count);
            }
        }
    }
}

SC_DEFINE_KERNEL(void, sc_fft_pass, sc_fft_points in, sc_fft_points out, const float *twiddles,
                 int quarter, int stride)
{
    if (stride >= SC_WIDTH)
        long_pass(in, out, twiddles, quarter, stride, SC_WIDTH);
    else if (stride * quarter < SC_WIDTH)
        long_pass(in, out, twiddles, quarter, stride, stride);
    else if (stride == 1)
        short_pass(in, out, twiddles, quarter, 1);
    else
        short_pass(in, out, twiddles, quarter, 4);
}
