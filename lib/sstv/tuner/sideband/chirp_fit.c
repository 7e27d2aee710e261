// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/sideband/chirp_fit.h"

#include "kernels/turns.h"

/// The grid reaches 20 Hz and 300 Hz a second to each side. Its steps suit a tone of 0.15 s.
#define STEP_HZ 1.0f
#define STEP_HZ_PER_S 6.0f
enum { HZ_STEPS = 20, SLOPE_STEPS = 50, PIECES = 32 };

/// The tone near 0 Hz, summed over each piece, and the pieces' times from their middle.
typedef struct {
    float re[PIECES], im[PIECES], time_s[PIECES];
} pieces;

static float power_along(const pieces *tone, float hz, float hz_per_s)
{
    float re = 0, im = 0;
#pragma omp simd reduction(+ : re, im)
    for (int n = 0; n < PIECES; n++) {
        const float turns = tone->time_s[n] * (hz + hz_per_s / 2 * tone->time_s[n]);
        const float c = sc_cos_turns(turns), s = sc_sin_turns(turns);
        re += tone->re[n] * c + tone->im[n] * s;
        im += tone->im[n] * c - tone->re[n] * s;
    }
    return re * re + im * im;
}

sc_chirp sc_chirp_fit(const sc_window *window, int first, int end, double near_hz)
{
    const int length = (end - first) / PIECES;
    pieces tone = {0};
    for (int n = 0; n < PIECES * length; n++) {
        float re = window->i[first + n], im = window->q[first + n];
        sc_rotate(&re, &im, (float)-remainder(near_hz * n / SC_CHANNEL_RATE_HZ, 1));
        tone.re[n / length] += re;
        tone.im[n / length] += im;
    }
    for (int n = 0; n < PIECES; n++)
        tone.time_s[n] = (float)((n - (PIECES - 1) / 2.0) * length / SC_CHANNEL_RATE_HZ);

    sc_chirp best = {0};
    float best_power = 0;
    for (int row = -SLOPE_STEPS; row <= SLOPE_STEPS; row++)
        for (int column = -HZ_STEPS; column <= HZ_STEPS; column++) {
            const float hz = STEP_HZ * (float)column, hz_per_s = STEP_HZ_PER_S * (float)row;
            const float power = power_along(&tone, hz, hz_per_s);
            if (power > best_power) {
                best_power = power;
                best = (sc_chirp){hz, hz_per_s};
            }
        }
    best.hz += near_hz - best.hz_per_s * sc_window_time_s(first + PIECES * length / 2.0);
    return best;
}
