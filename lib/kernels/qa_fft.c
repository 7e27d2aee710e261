// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/fft.h"
#include "kernels/support/qa_check.h"

SC_CHECK(sc_fft_pass, 2e-6)
{
    const int stride = 1 << 2 * sc_check_int(check, 0, 2);
    int quarter = 1;
    while (8 * quarter * stride <= (int)count)
        quarter *= 2;
    const size_t size = 4 * (size_t)quarter * stride;
    sc_fft_points arrays[2];
    for (int i = 0; i < 2; i++) {
        arrays[i].re = sc_check_floats(check, size, -1, 1);
        arrays[i].im = sc_check_floats(check, size, -1, 1);
    }
    const float *twiddles = sc_check_floats(check, 6 * (size_t)quarter, -1, 1);
    SC_TIMED(sc_fft_pass(arrays[0], arrays[1], twiddles, quarter, stride));
}
