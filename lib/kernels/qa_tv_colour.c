// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/qa_check.h"
#include "kernels/tv_colour.h"

#include <volk/volk.h>

SC_CHECK(sc_tv_set_levels, 1e-5)
{
    float *video = sc_check_floats(check, count, -2, 3);
    SC_TIMED(sc_tv_set_levels(video, 0.1f, 1e-4f, 1.1f, count));
}

SC_CHECK(sc_tv_mix, 1e-6)
{
    const float *in = sc_check_floats(check, 3 * count, -1, 1);
    float *u = sc_check_floats(check, count, 0, 0), *v = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_tv_mix(in, in + count, in + 2 * count, u, v, count));
    SC_TIMED_VOLK({
        volk_32f_x2_multiply_32f(u, in, in + count, count);
        volk_32f_x2_multiply_32f(v, in, in + 2 * count, count);
    });
}

SC_CHECK(sc_tv_notch, 1e-5)
{
    const float *in[SC_TV_LINE_PLANES];
    for (int plane = 0; plane < SC_TV_LINE_PLANES; plane++)
        in[plane] = sc_check_floats(check, count, -1, 1);
    float *line = sc_check_floats(check, SC_TV_LINE_PLANES * count, 0, 0);
    SC_TIMED(sc_tv_notch(in, 1.2f, -1.2f, line, count, count));
}

SC_CHECK(sc_tv_comb, 1e-5)
{
    const size_t size = SC_TV_LINE_PLANES * count;
    const float *lines = sc_check_floats(check, 3 * size, -1, 1);
    float *row = sc_check_floats(check, 3 * count, 0, 0);
    SC_TIMED(sc_tv_comb(lines, lines + size, lines + 2 * size, 2, row, count, count));
}

SC_CHECK(sc_tv_blend, 1e-5)
{
    const float *lines = sc_check_floats(check, 2 * count, -1, 1);
    float *values = sc_check_floats(check, count, -1, 1);
    SC_TIMED(sc_tv_blend(lines, lines + count, 0.5f, values, count));
}

SC_CHECK(sc_tv_to_pixels, 1)
{
    const float *row = sc_check_floats(check, 3 * count, -0.3f, 1.1f);
    uint8_t *pixels = sc_check_bytes(check, 4 * count);
    SC_TIMED(sc_tv_to_pixels(row, count, pixels, count));
}
