// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/channel_filter.h"
#include "kernels/support/qa_check.h"

#include <volk/volk.h>

SC_CHECK(sc_decimate_complex, 1e-4)
{
    const size_t stride = sc_check_int(check, 1, 27), length = 8 * sc_check_int(check, 1, 21);
    const float *in = sc_check_floats(check, 2 * (count * stride + length), -1, 1);
    const float *re = sc_check_floats(check, 2 * length, -1, 1);
    const float *im = sc_check_floats(check, 2 * length, -1, 1);
    float *out = sc_check_floats(check, 2 * count, 0, 0);
    SC_TIMED(sc_decimate_complex(in, stride, re, im, length, out, count));
    SC_TIMED_VOLK(for (size_t n = 0; n < count; n++) volk_32fc_x2_dot_prod_32fc(
        (lv_32fc_t *)out + n, (const lv_32fc_t *)in + n * stride, (const lv_32fc_t *)re, length));
}

SC_CHECK(sc_interpolate_rows, 1e-4)
{
    const size_t length = 16 * sc_check_int(check, 1, 7);
    const double step = sc_check_int(check, 100, 6000) / 1024.0;
    const float *in = sc_check_floats(check, 6 * count + length + 1, -1, 1);
    const float *taps = sc_check_floats(check, SC_INTERPOLATION_ROWS * length, -1, 1);
    float *out = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_interpolate_rows(in, 0.25, step, taps, length, out, count));
    SC_TIMED_VOLK(for (size_t n = 0; n < count; n++) volk_32f_x2_dot_prod_32f(
        out + n, in + 3 * n, taps + n % SC_INTERPOLATION_ROWS * length, length));
}
