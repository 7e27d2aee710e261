// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/convolve.h"
#include "kernels/support/qa_check.h"

#include <volk/volk.h>

SC_CHECK(sc_convolve, 1e-5)
{
    const size_t length = 2 * (size_t)sc_check_int(check, 0, 96) + 1;
    const sc_tap_symmetry symmetry = sc_check_int(check, SC_TAPS_OPPOSITE, SC_TAPS_ALIKE);
    const float *in = sc_check_floats(check, count + length - 1 + SC_CONVOLVE_SLACK, -1, 1);
    const float *taps = sc_check_floats(check, length, -0.1f, 0.1f);
    float *out = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_convolve(taps, length, symmetry, in, out, count));
    SC_TIMED_VOLK(for (size_t i = 0; i < count; i++)
                      volk_32f_x2_dot_prod_32f(out + i, in + i, taps, length));
}
