// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/front_end.h"
#include "kernels/support/qa_check.h"

#include <volk/volk.h>

SC_CHECK(sc_polyphase, 1e-5)
{
    enum { PHASES = 16 };
    count -= count % SC_POLYPHASE_GROUP;
    const int length = SC_POLYPHASE_GROUP * sc_check_int(check, 1, 31),
              step = sc_check_int(check, 1, 11);
    const bool one_filter = sc_check_int(check, 0, 2) > 0;
    const float *in = sc_check_floats(check, count * step + length, -1, 1);
    const float *taps = sc_check_floats(check, PHASES * length, -0.1f, 0.1f);
    int *starts = (int *)sc_check_words(check, count),
        *filters = (int *)sc_check_words(check, count);
    for (size_t i = 0; i < count; i++) {
        starts[i] = (int)i * step;
        filters[i] = (filters[i] & (PHASES - 1)) * length;
    }
    float *out = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_polyphase(in, starts, taps, one_filter ? NULL : filters, length, out, count));
    SC_TIMED_VOLK(for (size_t i = 0; i < count; i++)
                      volk_32f_x2_dot_prod_32f(out + i, in + starts[i], taps, length));
}

SC_CHECK(sc_analytic_filter, 1e-5)
{
    count -= count % SC_ANALYTIC_GROUP;
    const size_t length = 2 * (size_t)sc_check_int(check, 0, 96) + 1;
    const float *in = sc_check_floats(check, count + length - 1, -1, 1);
    const float *taps = sc_check_floats(check, 2 * length, -0.1f, 0.1f);
    float *out = sc_check_floats(check, 2 * count, 0, 0);
    SC_TIMED(sc_analytic_filter(taps, taps + length, length, in, out, out + count, count));
    SC_TIMED_VOLK(for (size_t i = 0; i < 2 * count; i++)
                      volk_32f_x2_dot_prod_32f(out + i, in + i / 2, taps + i % 2 * length, length));
}
