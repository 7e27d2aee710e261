// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/tv_radio.h"

#include "kernels/support/vector.h"
#include "kernels/turns.h"

#include <math.h>

SC_INLINE sc_floats finite_lanes(sc_floats value)
{
    return (sc_floats)((sc_ints)value & (sc_abs(value) <= 1e6f));
}

// The oscillator is a vector of phasors, each turned on by one complex product.
SC_DEFINE_KERNEL(void, sc_tv_turn_back, const float *radio, const sc_tv_mixer *mixer, float *i,
                 float *q, float sums[4], size_t count)
{
    const sc_tv_mixer by = *mixer;
    float cosines[SC_WIDTH], sines[SC_WIDTH];
    for (int lane = 0; lane < SC_WIDTH; lane++) {
        cosines[lane] = sc_cos_turns(by.turns + (float)lane * by.turns_per_sample);
        sines[lane] = sc_sin_turns(by.turns + (float)lane * by.turns_per_sample);
    }
    const float step_rad = (float)(2 * M_PI) * sc_wrap_turns(SC_WIDTH * by.turns_per_sample);
    const float step_cosine = cosf(step_rad), step_sine = sinf(step_rad);
    sc_floats cosine = sc_load(cosines), sine = sc_load(sines), totals[4] = {{0}};
    for (size_t n = 0; n < count; n += SC_WIDTH) {
        sc_floats re, im;
        sc_load_pairs(radio + 2 * n, &re, &im);
        re = finite_lanes(re) - by.spike_re;
        im = finite_lanes(im) * by.q_sign - by.spike_im;
        const sc_floats along = re * cosine + im * sine, across = im * cosine - re * sine;
        sc_store(i + n, along);
        sc_store(q + n, across);
        totals[0] += along;
        totals[1] += across;
        totals[2] += across * cosine;
        totals[3] += across * sine;
        const sc_floats next = cosine * step_cosine - sine * step_sine;
        sine = sine * step_cosine + cosine * step_sine;
        cosine = next;
    }
    for (int k = 0; k < 4; k++)
        sums[k] = sc_sum_lanes(totals[k]);
}

SC_DEFINE_KERNEL(void, sc_tv_sum_pieces, const float *in, size_t piece, float *sums, size_t pieces)
{
    for (size_t k = 0; k < pieces; k++) {
        sc_floats total = {0};
        for (size_t n = 0; n < piece; n += SC_WIDTH)
            total += sc_load(in + k * piece + n);
        sums[k] = sc_sum_lanes(total);
    }
}

SC_DEFINE_KERNEL(void, sc_tv_follow_phasor, const float *const in[2], const float *re,
                 const float *im, size_t piece, float *const out[2], size_t pieces)
{
    const float per_sample = 1 / (float)piece;
    const sc_floats lanes = (sc_to_floats(sc_lane_indices()) + 0.5f) * per_sample;
    for (size_t k = 0; k < pieces; k++)
        for (size_t n = 0; n < piece; n += SC_WIDTH) {
            const sc_floats part = lanes + (float)n * per_sample;
            const sc_floats cosine = re[k] + part * (re[k + 1] - re[k]);
            const sc_floats sine = im[k] + part * (im[k + 1] - im[k]);
            const sc_floats i = sc_load(in[0] + k * piece + n), q = sc_load(in[1] + k * piece + n);
            sc_store(out[0] + k * piece + n, i * cosine + q * sine);
            sc_store(out[1] + k * piece + n, q * cosine - i * sine);
        }
}

SC_DEFINE_KERNEL(void, sc_tv_add_blanked, const float *restrict i, float least, float sign,
                 float *restrict out, size_t count)
{
    for (ptrdiff_t n = 0; n < (ptrdiff_t)count; n++) {
        const float before = i[n - 1];
        out[n] = sign * (out[n] + (i[n] < least ? before : i[n]));
    }
}

SC_DEFINE_KERNEL(void, sc_tv_scale, float *samples, float gain, float offset, size_t count)
{
    for (size_t n = 0; n < count; n++)
        samples[n] = gain * samples[n] + offset;
}

SC_DEFINE_KERNEL(void, sc_tv_moments, const float *i, const float *q, float gain, float moments[2],
                 size_t count)
{
    float second = 0, fourth = 0;
#pragma omp simd reduction(+ : second, fourth)
    for (size_t n = 0; n < count; n++) {
        const float re = gain * i[n], im = gain * q[n], power = re * re + im * im;
        second += power;
        fourth += power * power;
    }
    moments[0] = second;
    moments[1] = fourth;
}

// VOLK's wants its parts interleaved. Each half of the taps has its own sums, to hide the latency.
SC_DEFINE_KERNEL(void, sc_tv_complex_dot, const float *taps, const float *i, const float *q,
                 float sum[2], size_t count)
{
    const size_t half = count / 2;
    sc_floats sums[2][4] = {{{0}}};
    for (size_t n = 0; n < half; n += SC_WIDTH) {
        SC_UNROLLED
        for (size_t k = 0; k < 2; k++) {
            const size_t at = k * half + n;
            const sc_floats re = sc_load_once(taps + at), im = sc_load_once(taps + count + at);
            const sc_floats along = sc_load_once(i + at);
            sums[k][0] += re * along;
            sums[k][1] += im * along;
            if (q) {
                const sc_floats across = sc_load_once(q + at);
                sums[k][2] += im * across;
                sums[k][3] += re * across;
            }
        }
    }
    sum[0] = sc_sum_lanes((sums[0][0] + sums[1][0]) - (sums[0][2] + sums[1][2]));
    sum[1] = sc_sum_lanes((sums[0][1] + sums[1][1]) + (sums[0][3] + sums[1][3]));
}
