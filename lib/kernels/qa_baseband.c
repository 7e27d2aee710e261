// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/baseband.h"
#include "kernels/support/qa_check.h"

#include <volk/volk.h>

// A fused multiply-add moves an angle of hundreds of turns by its last bit.
SC_CHECK(sc_mix_chirp, 1e-3)
{
    const float *in = sc_check_floats(check, 2 * count, -1, 1);
    float *re = sc_check_floats(check, count, 0, 0), *im = sc_check_floats(check, count, 0, 0);
    const float turns = sc_check_float(check, -0.1f, 0.2f), bend = sc_check_float(check, 0, 1e-5f);
    SC_TIMED(sc_mix_chirp(in, in + count, turns, bend, re, im, (int)count));
}

SC_CHECK(sc_autocorrelate, 1e-4)
{
    const int lag = sc_check_int(check, 0, 9);
    const float *re = sc_check_floats(check, count + lag, -1, 1);
    const float *im = sc_check_floats(check, count + lag, -1, 1);
    float *sum = sc_check_floats(check, 2, 0, 0);
    SC_TIMED(sc_autocorrelate(re, im, (int)count, lag, sum));
    SC_TIMED_VOLK(for (int i = 0; i < 4; i++) volk_32f_x2_dot_prod_32f(
        sum + i % 2, i % 2 ? re : im, (i / 2 ? re : im) + lag, count));
}

SC_CHECK(sc_read_between, 2e-6)
{
    count -= count % SC_BETWEEN_POINTS;
    const float *in_re = sc_check_floats(check, count + SC_BETWEEN_POINTS - 1, -1, 1);
    const float *in_im = sc_check_floats(check, count + SC_BETWEEN_POINTS - 1, -1, 1);
    const float *weights =
        sc_check_floats(check, count ? SC_BETWEEN_PHASES * SC_BETWEEN_POINTS : 0, -0.3f, 0.3f);
    unsigned *at = sc_check_words(check, count);
    for (size_t i = 0; i < count; i++)
        at[i] = (unsigned)i * SC_BETWEEN_PHASES + at[i] % SC_BETWEEN_PHASES;
    float *re = sc_check_floats(check, count, 0, 0), *im = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_read_between(weights, in_re, in_im, at, re, im, (int)count));
}

SC_CHECK(sc_sum_fours, 1e-6)
{
    const float *re = sc_check_floats(check, 4 * count, -1, 1);
    const float *im = sc_check_floats(check, 4 * count, -1, 1);
    const float *turn = sc_check_floats(check, 2, -1, 1);
    float *out = sc_check_floats(check, 3 * count, 0, 0);
    SC_TIMED(sc_sum_fours(re, im, turn, out, out + count, out + 2 * count, count));
}
