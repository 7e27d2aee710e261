// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/discriminator.h"
#include "kernels/support/qa_check.h"

#include <volk/volk.h>

SC_CHECK(sc_discriminate, 1e-5)
{
    const float *i = sc_check_floats(check, count + 1, -1, 1);
    const float *q = sc_check_floats(check, count + 1, -1, 1);
    float *turns = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_discriminate(i + 1, q + 1, turns, count));

    const lv_32fc_t *steps = (const lv_32fc_t *)sc_check_floats(check, 2 * count, -1, 1);
    SC_TIMED_VOLK(volk_32fc_s32f_atan2_32f(turns, steps, 1, count));
}

SC_CHECK(sc_discriminate_finely, 1e-5)
{
    const float *i = sc_check_floats(check, count + 1, -1, 1);
    const float *q = sc_check_floats(check, count + 1, -1, 1);
    float *turns = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_discriminate_finely(i + 1, q + 1, turns, count));
}
