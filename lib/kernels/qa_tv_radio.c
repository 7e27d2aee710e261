// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/qa_check.h"
#include "kernels/tv_radio.h"

SC_CHECK(sc_tv_turn_back, 2e-3)
{
    count = count / 8 * 8;
    const float *radio = sc_check_floats(check, 2 * count, -0.1f, 0.1f);
    const sc_tv_mixer mixer = {0.01f, -0.02f, -1, 0.3f, sc_check_float(check, -0.5f, 0.6f)};
    float *i = sc_check_floats(check, count, 0, 0), *q = sc_check_floats(check, count, 0, 0);
    float *sums = sc_check_floats(check, 4, 0, 0);
    SC_TIMED(sc_tv_turn_back(radio, &mixer, i, q, sums, count));
}

SC_CHECK(sc_tv_sum_pieces, 1e-5)
{
    const size_t piece = 8 * (size_t)sc_check_int(check, 1, 3);
    const float *in = sc_check_floats(check, count, -1, 1);
    float *sums = sc_check_floats(check, count / piece, 0, 0);
    SC_TIMED(sc_tv_sum_pieces(in, piece, sums, count / piece));
}

SC_CHECK(sc_tv_follow_phasor, 1e-5)
{
    const size_t piece = 8 * (size_t)sc_check_int(check, 1, 3), pieces = count / piece;
    const float *signal = sc_check_floats(check, 2 * count, -1, 1);
    const float *phasor = sc_check_floats(check, 2 * (pieces + 1), -1, 1);
    float *turned = sc_check_floats(check, 2 * count, 0, 0);
    const float *const in[] = {signal, signal + count};
    float *const out[] = {turned, turned + count};
    SC_TIMED(sc_tv_follow_phasor(in, phasor, phasor + pieces + 1, piece, out, pieces));
}

SC_CHECK(sc_tv_add_blanked, 1e-6)
{
    const float *i = sc_check_floats(check, count + 1, -1, 1);
    float *out = sc_check_floats(check, count, -1, 1);
    SC_TIMED(sc_tv_add_blanked(i + 1, -0.5f, -1, out, count));
}

SC_CHECK(sc_tv_scale, 1e-6)
{
    float *samples = sc_check_floats(check, count, -1, 1);
    SC_TIMED(sc_tv_scale(samples, -1, 0.25f, count));
}

SC_CHECK(sc_tv_moments, 1e-4)
{
    const float *z = sc_check_floats(check, 2 * count, -1, 1);
    float *moments = sc_check_floats(check, 2, 0, 0);
    SC_TIMED(sc_tv_moments(z, z + count, 0.5f, moments, count));
}

SC_CHECK(sc_tv_complex_dot, 1e-4)
{
    const size_t length = count / 16 * 16;
    const float *in = sc_check_floats(check, 4 * length, -1, 1);
    const float *q = sc_check_int(check, 0, 2) ? in + 3 * length : NULL;
    float *sum = sc_check_floats(check, 2, 0, 0);
    SC_TIMED(sc_tv_complex_dot(in, in + 2 * length, q, sum, length));
}
