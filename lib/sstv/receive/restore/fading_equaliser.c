// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/fading_equaliser.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    GAP = 2, ///< samples between taps, and between those that the fit looks at
    REACH = 8,
    TAPS = 2 * REACH + 1,
    UNKNOWNS = 2 * TAPS,
    HOP = 120 * SC_MS,
    SPAN = 2 * HOP, ///< each filter is fitted to this many samples
    POINTS = SPAN / GAP,
    MARGIN = REACH * GAP,
};

/// Real parts, then imaginary parts.
typedef struct {
    float tap[UNKNOWNS];
} filter;

typedef struct {
    float re[SPAN + 2 * MARGIN], im[SPAN + 2 * MARGIN];   ///< the span as it was received
    float thin_re[POINTS + TAPS], thin_im[POINTS + TAPS]; ///< every GAPth sample, at unit power
    float out_re[SPAN], out_im[SPAN], last_re[HOP], last_im[HOP];
    float slope[UNKNOWNS + 1][POINTS]; ///< of the envelope against each unknown; then its error
} work;

SC_INLINE void apply(const filter *f, const float *re, const float *im, int gap, int count,
                     float *restrict out_re, float *restrict out_im)
{
#pragma omp simd
    for (int i = 0; i < count; i++) {
        float x = 0, y = 0;
#pragma GCC unroll 32
        for (int k = 0; k < TAPS; k++) {
            x += f->tap[k] * re[i + k * gap] - f->tap[TAPS + k] * im[i + k * gap];
            y += f->tap[k] * im[i + k * gap] + f->tap[TAPS + k] * re[i + k * gap];
        }
        out_re[i] = x;
        out_im[i] = y;
    }
}

SC_INLINE float dot(const float *a, const float *b)
{
    float sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(32)
    for (int i = 0; i < POINTS; i++)
        sum += a[i] * b[i];
    return sum / POINTS;
}

/// Scales the filter to give unit power, and returns the mean square error of the envelope. The
/// output is left as unit phasors.
static SC_MULTIVERSION(float, judge, (work * w, filter *f), (w, f))
{
    apply(f, w->thin_re, w->thin_im, 1, POINTS, w->out_re, w->out_im);
    const float gain = 1 / sqrtf(dot(w->out_re, w->out_re) + dot(w->out_im, w->out_im) + 1e-12f);
    for (int k = 0; k < UNKNOWNS; k++)
        f->tap[k] *= gain;
    for (int i = 0; i < POINTS; i++) {
        const float size = sqrtf(w->out_re[i] * w->out_re[i] + w->out_im[i] * w->out_im[i]) + 1e-9f;
        w->out_re[i] /= size;
        w->out_im[i] /= size;
        w->slope[UNKNOWNS][i] = 1 - gain * size;
    }
    return dot(w->slope[UNKNOWNS], w->slope[UNKNOWNS]);
}

/// Solves by Cholesky's method. The last row of `m` is the right-hand side, and becomes the answer.
static void solve(double m[UNKNOWNS + 1][UNKNOWNS])
{
    for (int row = 0; row <= UNKNOWNS; row++)
        for (int column = 0; column <= sc_min(row, UNKNOWNS - 1); column++) {
            double sum = m[row][column];
            for (int k = 0; k < column; k++)
                sum -= m[row][k] * m[column][k];
            m[row][column] = row == column ? sqrt(fmax(sum, 1e-9)) : sum / m[column][column];
        }
    for (int row = UNKNOWNS - 1; row >= 0; row--) {
        for (int k = row + 1; k < UNKNOWNS; k++)
            m[UNKNOWNS][row] -= m[k][row] * m[UNKNOWNS][k];
        m[UNKNOWNS][row] /= m[row][row];
    }
}

/// One Gauss-Newton step from the filter last judged. The envelope says nothing about a delay, or
/// about tones that were not sent, so the outer taps are also pulled towards nothing.
static SC_MULTIVERSION(void, improve, (work * w, filter *f, float error), (w, f, error))
{
    for (int k = 0; k < TAPS; k++)
        for (int i = 0; i < POINTS; i++) {
            const float re = w->thin_re[i + k], im = w->thin_im[i + k];
            w->slope[k][i] = re * w->out_re[i] + im * w->out_im[i];
            w->slope[TAPS + k][i] = re * w->out_im[i] - im * w->out_re[i];
        }
    double m[UNKNOWNS + 1][UNKNOWNS];
    for (int row = 0; row <= UNKNOWNS; row++)
        for (int column = 0; column <= sc_min(row, UNKNOWNS - 1); column++)
            m[row][column] = dot(w->slope[row], w->slope[column]);
    for (int k = 0; k < UNKNOWNS; k++) {
        const int from_middle = k % TAPS - REACH;
        const double pull = (2e-5 + 0.06 * error) * (1 + from_middle * from_middle / 6.0);
        m[k][k] += pull;
        m[UNKNOWNS][k] -= from_middle ? pull * f->tap[k] : 0;
    }
    solve(m);
    for (int k = 0; k < UNKNOWNS; k++)
        f->tap[k] += (float)m[UNKNOWNS][k];
}

static float refine(work *w, filter *f)
{
    for (int step = 0; step < 2; step++)
        improve(w, f, judge(w, f));
    return judge(w, f);
}

/// Carries on from the last span's filter, unless a fresh start does better.
static void fit(work *w, filter *f)
{
    filter fresh = {.tap[REACH] = 1};
    const float unfiltered = judge(w, &fresh), carried = refine(w, f);
    if (carried < 0.5f * unfiltered)
        return;
    if (!(carried * 0.95f < refine(w, &fresh)))
        *f = fresh;
}

/// Fades from the last span's output to this one's, turned to the same phase and at its old level.
static SC_MULTIVERSION(void, put_out,
                       (work * w, const filter *f, float *restrict re, float *restrict im),
                       (w, f, re, im))
{
    apply(f, w->re, w->im, GAP, SPAN, w->out_re, w->out_im);
    float x = 1e-30f, y = 0;
#pragma omp simd reduction(+ : x, y)
    for (int i = 0; i < HOP; i++) {
        x += w->last_re[i] * w->out_re[i] + w->last_im[i] * w->out_im[i];
        y += w->last_im[i] * w->out_re[i] - w->last_re[i] * w->out_im[i];
    }
    const float size = hypotf(x, y), c = x / size, s = y / size;
    for (int i = 0; i < HOP; i++) {
        const float share = (float)i / HOP;
        re[i] = w->last_re[i] + share * (w->out_re[i] * c - w->out_im[i] * s - w->last_re[i]);
        im[i] = w->last_im[i] + share * (w->out_re[i] * s + w->out_im[i] * c - w->last_im[i]);
        w->last_re[i] = w->out_re[HOP + i] * c - w->out_im[HOP + i] * s;
        w->last_im[i] = w->out_re[HOP + i] * s + w->out_im[HOP + i] * c;
    }
}

/// How much the power varies in a way that outlasts noise and static crashes.
static SC_MULTIVERSION(float, lasting_flutter, (const float *re, const float *im), (re, im))
{
    enum { LAG = 3 * SC_MS };
    const float mean = (float)sc_lag_product(re, im, SPAN, 0).re / SPAN + 1e-30f;
    float power[SPAN], sum = 0, product = 0;
    for (int i = 0; i < SPAN; i++)
        power[i] = sc_clampf((re[i] * re[i] + im[i] * im[i]) / mean, 0, 3) - 1;
#pragma omp simd reduction(+ : sum, product)
    for (int i = 0; i < SPAN - LAG; i++) {
        sum += power[i] * (1.0f / (SPAN - LAG));
        product += power[i] * power[i + LAG] * (1.0f / (SPAN - LAG));
    }
    return product - sum * sum;
}

static bool worth_equalising(const float *re, const float *im, int64_t count)
{
    int fluttering = 0, spans = 0;
    for (int64_t at = 0; at + SPAN <= count; at += SPAN, spans++)
        fluttering += lasting_flutter(re + at, im + at) > 0.02f;
    return 4 * fluttering > spans;
}

/// Slides the span on by a hop. The signal's first samples in it have been overwritten by now.
static void take_span(work *w, const float *re, const float *im, int kept)
{
    const size_t whole = SPAN + 2 * MARGIN, old = (size_t)kept;
    memmove(w->re, w->re + whole - old, old * sizeof *re);
    memmove(w->im, w->im + whole - old, old * sizeof *im);
    memcpy(w->re + old, re + old, (whole - old) * sizeof *re);
    memcpy(w->im + old, im + old, (whole - old) * sizeof *im);
    const float gain = (float)(1 / sqrt(sc_lag_product(w->re, w->im, SPAN, 0).re / SPAN + 1e-30));
    for (int i = 0; i < POINTS + 2 * REACH; i++) {
        w->thin_re[i] = gain * w->re[GAP * i];
        w->thin_im[i] = gain * w->im[GAP * i];
    }
}

void sc_equalise_fading(sc_baseband *signal, int64_t start, int64_t end)
{
    start = start - HOP > signal->first + MARGIN ? start - HOP : signal->first + MARGIN;
    end = end + SPAN < signal->end - MARGIN ? end + SPAN : signal->end - MARGIN;
    if (end - start < 2 * SPAN)
        return;
    float *re = signal->re + (start - signal->first), *im = signal->im + (start - signal->first);
    work *w = worth_equalising(re, im, end - start) ? malloc(sizeof *w) : NULL;
    if (!w)
        return;
    filter f = {.tap[REACH] = 1};
    memcpy(w->last_re, re, sizeof w->last_re);
    memcpy(w->last_im, im, sizeof w->last_im);
    int64_t at = 0;
    for (; at + SPAN <= end - start; at += HOP) {
        take_span(w, re + at - MARGIN, im + at - MARGIN, at > 0 ? HOP + 2 * MARGIN : 0);
        fit(w, &f);
        put_out(w, &f, re + at, im + at);
    }
    memcpy(re + at, w->last_re, sizeof w->last_re);
    memcpy(im + at, w->last_im, sizeof w->last_im);
    free(w);
}
