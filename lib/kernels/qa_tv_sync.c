// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/qa_check.h"
#include "kernels/tv_sync.h"

#include <math.h>
#include <volk/volk.h>

SC_CHECK(sc_copy_finite, 0)
{
    float *in = sc_check_floats(check, count + 1, -2e6f, 2e6f);
    float *out = sc_check_floats(check, count, 0, 0);
    in[count / 2] = NAN;
    SC_TIMED(sc_copy_finite(in, -1, out, count));
    in[count / 2] = 0;
}

SC_CHECK(sc_bell_mean, 1e-4)
{
    const size_t padded = (count + 8) / 8 * 8;
    const float *in = sc_check_floats(check, padded, -1, 1);
    const float step = 2 / (float)(count + 2);
    float mean = 0;
    SC_TIMED(mean = sc_bell_mean(in, step - 1, step, padded));
    sc_check_result(check, mean);
}

SC_CHECK(sc_dot_four, 1e-4)
{
    const size_t padded = (count + 7) / 8 * 8;
    const float *in = sc_check_floats(check, padded, -1, 1);
    const float *taps = sc_check_floats(check, 4 * padded, -1, 1);
    float *sums = sc_check_floats(check, 4, 0, 0);
    SC_TIMED(sc_dot_four(in, taps, sums, padded));
    SC_TIMED_VOLK(for (size_t row = 0; row < 4; row++)
                      volk_32f_x2_dot_prod_32f(sums + row, in, taps + row * padded, padded));
}

SC_CHECK(sc_fill, 0)
{
    float *out = sc_check_floats(check, count, -1, 1);
    SC_TIMED(sc_fill(out, 0.3f, count));
}
