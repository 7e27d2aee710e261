// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/resample_row.h"
#include "kernels/support/qa_check.h"

enum { MOST_TAPS = 3 * SC_ROW_TAP_STEP };

static size_t whole_groups(size_t count)
{
    return (count + SC_ROW_GROUP - 1) / SC_ROW_GROUP * SC_ROW_GROUP;
}

static sc_row_pass random_pass(sc_check *check)
{
    sc_row_pass pass;
    pass.taps = SC_ROW_TAP_STEP * (size_t)sc_check_int(check, 1, MOST_TAPS / SC_ROW_TAP_STEP);
    pass.weights = sc_check_floats(check, SC_ROW_PHASES * pass.taps * SC_ROW_GROUP, -0.3f, 0.3f);
    pass.place = (int64_t)(sc_check_float(check, 0, 1) * 0x1p32);
    pass.stride = (int64_t)(SC_ROW_GROUP * sc_check_float(check, 0.73f, 1) * 0x1p32);
    return pass;
}

static const float *random_row(sc_check *check, size_t count)
{
    return sc_check_floats(check, whole_groups(count) + MOST_TAPS + 1, -1, 1);
}

SC_CHECK(sc_resample_row, 1e-6)
{
    const float *in = random_row(check, count);
    const sc_row_pass pass = random_pass(check);
    float *out = sc_check_floats(check, whole_groups(count), 0, 0);
    SC_TIMED(sc_resample_row(&pass, in, out, count));
}

SC_CHECK(sc_resample_rows, 1e-6)
{
    const float *in[2];
    float *out[2];
    for (int row = 0; row < 2; row++) {
        in[row] = random_row(check, count);
        out[row] = sc_check_floats(check, whole_groups(count), 0, 0);
    }
    const sc_row_pass pass = random_pass(check);
    SC_TIMED(sc_resample_rows(&pass, in, out, count));
}

SC_CHECK(sc_resample_to_composite, 2e-6)
{
    float *out = sc_check_floats(check, whole_groups(count), 0, 0);
    const sc_row_pass luma = random_pass(check), chroma = random_pass(check);
    const float *planes[3];
    for (int plane = 0; plane < 3; plane++)
        planes[plane] = random_row(check, count);
    const float *sine = sc_check_floats(check, whole_groups(count), -1, 1);
    const float *cosine = sc_check_floats(check, whole_groups(count), -1, 1);
    SC_TIMED(sc_resample_to_composite(&luma, &chroma, planes, sine, cosine, out, count));
}
