// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/window.h"

#include "dsp/fft.h"
#include "kernels/support/multiversion.h"
#include "kernels/turns.h"

#include <stdlib.h>
#include <string.h>

enum { SIZES = 15 };

struct sc_transforms {
    sc_fft *by_exponent[SIZES];
};

sc_transforms *sc_transforms_create(sc_error *error)
{
    sc_transforms *transforms = sc_allocate(1, sizeof *transforms, error);
    for (int exponent = 8; transforms && exponent < SIZES; exponent++) {
        transforms->by_exponent[exponent] = sc_fft_create(1 << exponent, error);
        if (!transforms->by_exponent[exponent]) {
            sc_transforms_destroy(transforms);
            return NULL;
        }
    }
    return transforms;
}

void sc_transforms_destroy(sc_transforms *transforms)
{
    for (int exponent = 0; transforms && exponent < SIZES; exponent++)
        sc_fft_destroy(transforms->by_exponent[exponent]);
    free(transforms);
}

void sc_transform(sc_transforms *transforms, float *re, float *im, int size)
{
    sc_fft_forward(transforms->by_exponent[__builtin_ctz(size)], re, im);
}

void sc_transform_back(sc_transforms *transforms, float *re, float *im, int size)
{
    sc_fft_inverse(transforms->by_exponent[__builtin_ctz(size)], re, im);
}

static void lay_frame(const float *restrict centre, const float *restrict taper, int length,
                      float *restrict out, int size)
{
    const int half = length / 2;
    for (int n = 0; n < half; n++) {
        out[n] = centre[n] * taper[half + n];
        out[size - half + n] = centre[n - half] * taper[n];
    }
    memset(out + half, 0, (size_t)(size - length) * sizeof *out);
}

void sc_transform_frame(sc_transforms *transforms, const sc_window *window, int centre,
                        const float *taper, int length, float *re, float *im, int size)
{
    lay_frame(window->i + centre, taper, length, re, size);
    lay_frame(window->q + centre, taper, length, im, size);
    sc_transform(transforms, re, im, size);
}

SC_MULTIVERSION(void, sc_window_mix,
                (const sc_window *in, sc_chirp chirp, const float *turns, int count,
                 sc_window *out),
                (in, chirp, turns, count, out))
{
    enum { PIECE = 256 }; // over which a float holds the phase well enough
    static const float none[PIECE];
    const double step_s = 1.0 / SC_CHANNEL_RATE_HZ;
    const float bend = (float)(chirp.hz_per_s / 2 * step_s * step_s);
    for (int first = 0; first < count; first += PIECE) {
        const double t = sc_window_time_s(first);
        const float start = (float)remainder(t * (chirp.hz + chirp.hz_per_s / 2 * t), 1);
        const float step = (float)((chirp.hz + chirp.hz_per_s * t) * step_s);
        const float *further = turns ? turns + first : none;
#pragma omp simd
        for (int n = 0; n < PIECE; n++) {
            const float phase = start + (float)n * (step + bend * (float)n) + further[n];
            const float c = sc_cos_turns(phase), s = sc_sin_turns(phase);
            const float i = in->i[first + n], q = in->q[first + n];
            out->i[first + n] = i * c + q * s;
            out->q[first + n] = q * c - i * s;
        }
    }
}

void sc_hann(float *taper, int length)
{
    for (int n = 0; n < length; n++)
        taper[n] = (float)(0.5 - 0.5 * cos(2 * M_PI * n / length));
}

double sc_peak_offset(double before, double peak, double after)
{
    const double curvature = 2 * peak - before - after;
    return curvature > 0 ? fmax(-0.5, fmin(0.5, (after - before) / (2 * curvature))) : 0;
}

SC_MULTIVERSION(void, sc_block_shape,
                (float *restrict re, float *restrict im, const float *restrict gains),
                (re, im, gains))
{
    for (int bin = 0; bin < SC_WINDOW_BLOCK / 2; bin++) {
        re[bin] *= gains[bin];
        im[bin] *= gains[bin];
    }
    for (int bin = SC_WINDOW_BLOCK / 2; bin < SC_WINDOW_BLOCK; bin++) {
        re[bin] *= gains[SC_WINDOW_BLOCK - bin];
        im[bin] *= gains[SC_WINDOW_BLOCK - bin];
    }
}
