// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/qa_check.h"
#include "kernels/tv_denoise.h"

SC_CHECK(sc_tv_add_movement, 1e-4)
{
    const float *rows = sc_check_floats(check, 2 * count, -1, 1);
    float *movement = sc_check_floats(check, count, 0, 1);
    float *scratch = sc_check_floats(check, count + 2 * SC_TV_MOVEMENT_WINDOW, -1, 1);
    SC_TIMED(sc_tv_add_movement(rows, rows + count, 0.01f, movement, scratch, count));
}

SC_CHECK(sc_tv_average, 1e-4)
{
    const float *row = sc_check_floats(check, 3 * count, -1, 1);
    const float *movement = sc_check_floats(check, count, 0, 1.5f);
    float *mean = sc_check_floats(check, 4 * count, 0, 4);
    SC_TIMED(sc_tv_average(row, movement, 4, mean, count, count));
}

SC_CHECK(sc_tv_core, 1e-5)
{
    const float *row = sc_check_floats(check, count + 4, -1, 1);
    const float *frames = sc_check_floats(check, count, 1, 8);
    const float *const in[] = {row, row + 1, row + 2, row + 3, row + 4};
    float *out = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_tv_core(in, frames, 0.1f, out, count));
}
