// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/qa_check.h"
#include "kernels/upconvert.h"

#include <math.h>

SC_CHECK(sc_upconvert, 2e-6)
{
    sc_upconversion how = {.amplitude = 0.7f};
    how.place = (uint64_t)ldexp(sc_check_float(check, 0, 1), SC_UPCONVERT_FRACTION_BITS);
    how.stride = (uint64_t)ldexp(sc_check_float(check, 0.08f, 2), SC_UPCONVERT_FRACTION_BITS);
    how.analytic = sc_check_int(check, 0, 1);
    const size_t last =
        count ? (how.place + (count - 1) * how.stride) >> SC_UPCONVERT_FRACTION_BITS : 0;
    const float *re = sc_check_floats(check, last + SC_UPCONVERT_TAPS, -1, 1);
    const float *im = sc_check_floats(check, last + SC_UPCONVERT_TAPS, -1, 1);
    how.taps = sc_check_floats(check, SC_UPCONVERT_PHASES * SC_UPCONVERT_TAPS, -0.3f, 0.3f);
    const uint32_t *carrier = sc_check_words(check, 2);
    how.phase = carrier[0];
    how.step = carrier[1];
    float *out = sc_check_floats(check, how.analytic ? 2 * count : count, 0, 0);
    SC_TIMED(sc_upconvert(&how, re, im, out, count));
}
