// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/fading_equaliser.h"

#include "base/number.h"
#include "dsp/cholesky.h"
#include "kernels/support/multiversion.h"
#include "sstv/receive/restore/envelope.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    GAP = 2, ///< samples between taps, and between the points that the fit looks at
    REACH = 8,
    TAPS = 2 * REACH + 1,
    UNKNOWNS = 2 * TAPS,
    HOP = 120 * SC_MS,
    SPAN = 2 * HOP, ///< each filter is fitted to this many samples
    POINTS = SPAN / GAP,
    MARGIN = REACH * GAP,
    LAG = 4,    ///< points over which a turn is taken
    ROWS = 6,   ///< above and below, that say what the tone should be
    PASSES = 3, ///< each has the last one's rows to go by
};

/// The weight of the error in the turn, beside that in the envelope; and the squared chord, between
/// two unit phasors, beyond which the error is put down to the picture's own detail.
static const float turn_weight = 0.5f, detail_chord = 2;

/// How hard the outer taps are pulled towards nothing: at least, and for each unit of error left.
static const double least_pull = 2e-5, error_pull = 0.03;

/// No span counts as better equalised than this mean square error.
static const float least_error = 0.01f;

/// With more noise than this, the filter gains less than it loses by raising the noise in a notch.
static const double least_snr_db = 12;

/// Real parts, then imaginary parts.
typedef struct {
    float tap[UNKNOWNS];
} filter;

typedef struct {
    float re[SPAN + 2 * MARGIN], im[SPAN + 2 * MARGIN];   ///< the span as it was received
    float thin_re[POINTS + TAPS], thin_im[POINTS + TAPS]; ///< its points, at unit power
    float out_re[SPAN], out_im[SPAN], last_re[HOP], last_im[HOP];
    float due_re[POINTS], due_im[POINTS], trust[POINTS]; ///< the turn that the rows around suggest
    /// The errors in the envelope and then in the turn: their slopes against each unknown, then
    /// themselves.
    float slope[UNKNOWNS + 1][2 * POINTS];
    float weight[POINTS], size[POINTS];
    /// At every point of the picture, the phase gained over the last LAG, as a phasor that is the
    /// longer the surer it is.
    float *turn_re, *turn_im;
    int64_t points;
    double cycle;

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

SC_INLINE float dot(const float *a, const float *b, int count)
{
    float sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(32)
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum / POINTS;
}

/// Scales the filter to give unit power, and returns the mean square error. The output is left as
/// unit phasors.
static SC_MULTIVERSION(float, judge, (work * w, filter *f), (w, f))
{
    float *restrict re = w->out_re, *restrict im = w->out_im, *restrict error = w->slope[UNKNOWNS];
    apply(f, w->thin_re, w->thin_im, 1, POINTS, re, im);
    const float gain = 1 / sqrtf(dot(re, re, POINTS) + dot(im, im, POINTS) + 1e-12f);
    for (int k = 0; k < UNKNOWNS; k++)
        f->tap[k] *= gain;
    for (int i = 0; i < POINTS; i++) {
        const float size = sqrtf(re[i] * re[i] + im[i] * im[i]) + 1e-9f;
        re[i] /= size;
        im[i] /= size;
        w->size[i] = gain * size;
        error[i] = 1 - gain * size;
    }
    float cost = 0;

#pragma omp simd reduction(+ : cost)
    for (int i = LAG; i < POINTS; i++) {
        const float x = re[i] * re[i - LAG] + im[i] * im[i - LAG],
                    y = im[i] * re[i - LAG] - re[i] * im[i - LAG];
        const float chord = 2 - 2 * (x * w->due_re[i] + y * w->due_im[i]); // squared
        const float doubt = 1 / (1 + chord / detail_chord);
        w->weight[i] = sqrtf(turn_weight * w->trust[i]) * doubt;
        error[POINTS + i] = w->weight[i] * (w->due_im[i] * x - w->due_re[i] * y);
        cost += turn_weight * w->trust[i] * chord * doubt;
    }
    return dot(error, error, POINTS) + cost / POINTS;
}

/// One Gauss-Newton step from the filter last judged. Nothing is known of tones that were not sent,
/// so the outer taps are also pulled towards nothing.
static SC_MULTIVERSION(void, improve, (work * w, filter *f, float error), (w, f, error))
{
    for (int k = 0; k < TAPS; k++) {
        float *restrict real = w->slope[k], *restrict imaginary = w->slope[TAPS + k];
        for (int i = 0; i < POINTS; i++) {
            const float re = w->thin_re[i + k], im = w->thin_im[i + k];
            real[i] = re * w->out_re[i] + im * w->out_im[i];
            imaginary[i] = re * w->out_im[i] - im * w->out_re[i];
        }
#pragma omp simd
        for (int i = LAG; i < POINTS; i++) {
            real[POINTS + i] = w->weight[i] * (imaginary[i - LAG] - imaginary[i]);
            imaginary[POINTS + i] = w->weight[i] * (real[i] - real[i - LAG]);
        }
    }
    double m[UNKNOWNS + 1][UNKNOWNS];
    for (int row = 0; row <= UNKNOWNS; row++)
        for (int column = 0; column <= sc_min(row, UNKNOWNS - 1); column++)
            m[row][column] = dot(w->slope[row], w->slope[column], 2 * POINTS);
    for (int k = 0; k < UNKNOWNS; k++) {
        const int from_middle = k % TAPS - REACH;
        const double pull =
            (least_pull + error_pull * error) * (1 + from_middle * from_middle / 6.0);
        m[k][k] += pull;
        m[UNKNOWNS][k] -= from_middle ? pull * f->tap[k] : 0;
    }
    sc_cholesky_solve(m[0], UNKNOWNS);
    for (int k = 0; k < UNKNOWNS; k++)
        f->tap[k] += (float)m[UNKNOWNS][k];
}

static float refine(work *w, filter *f)
{
    for (int step = 0; step < 2; step++)
        improve(w, f, judge(w, f));
    return judge(w, f);
}

/// Carries on from the span's own filter, unless the last span's does better.
static float fit(work *w, filter *f, const filter *before)
{
    filter other = *before;
    if (judge(w, &other) < judge(w, f))
        *f = other;
    return refine(w, f);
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

/// Slides the span on by a hop. The signal's first samples in it may have been overwritten by now.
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

/// Notes the turns in the middle of the span, as the filter last judged gives them.
static void note_turns(work *w, int64_t first, float error)
{
    const float *re = w->out_re, *im = w->out_im;
    for (int i = POINTS / 4; i < 3 * POINTS / 4; i++) {
        const float length = sc_clampf(w->size[i] * w->size[i - LAG], 0, 1) / (error + least_error);
        w->turn_re[first + i] = length * (re[i] * re[i - LAG] + im[i] * im[i - LAG]);
        w->turn_im[first + i] = length * (im[i] * re[i - LAG] - re[i] * im[i - LAG]);
    }
}

static SC_MULTIVERSION(void, consult_rows, (work * w, int64_t first), (w, first))
{
    float *restrict re = w->due_re, *restrict im = w->due_im, *restrict total = w->trust;
    for (int i = 0; i < POINTS; i++)
        re[i] = im[i] = total[i] = 0;
    for (int row = -ROWS; row <= ROWS; row++) {
        const int64_t at = first + llround(row * w->cycle);

        for (int i = 0; row != 0 && at >= 0 && at + POINTS <= w->points && i < POINTS; i++) {
            const float x = w->turn_re[at + i], y = w->turn_im[at + i];
            re[i] += x;
            im[i] += y;
            total[i] += sqrtf(x * x + y * y);
        }
    }

    for (int i = 0; i < POINTS; i++) {
        const float size = sqrtf(re[i] * re[i] + im[i] * im[i]) + 1e-20f;
        re[i] /= size;
        im[i] /= size;
        total[i] = 1 / (1 + sc_clampf(1 - size / (total[i] + 1e-10f), 0, 1));
    }
}

/// Pass 0 only notes the turns as they were received, and the last one replaces the signal.
static void run_pass(work *w, int pass, filter *filters, int spans, float *re, float *im)
{
    for (int span = 0; span < spans; span++) {
        const int64_t at = (int64_t)span * HOP;
        filter *f = &filters[span];
        take_span(w, re + at - MARGIN, im + at - MARGIN, span > 0 ? HOP + 2 * MARGIN : 0);
        if (pass == 0) {
            *f = (filter){.tap[REACH] = 1};
            note_turns(w, at / GAP, judge(w, f));
            continue;
        }
        consult_rows(w, at / GAP);
        note_turns(w, at / GAP, fit(w, f, span > 0 ? f - 1 : f));
        if (pass == PASSES)
            put_out(w, f, re + at, im + at);
    }
}

bool sc_equalise_fading(sc_baseband *signal, const sc_passage *passage)
{
    const int64_t start = passage->start - HOP > signal->first + MARGIN ? passage->start - HOP
                                                                        : signal->first + MARGIN;
    const int64_t end =
        passage->end + SPAN < signal->end - MARGIN ? passage->end + SPAN : signal->end - MARGIN;
    if (end - start < 2 * SPAN || passage->snr_db < least_snr_db ||
        !sc_envelope_follows_tone(signal, passage))
        return false;
    const int spans = (int)((end - start) / HOP) - 1;
    const size_t points = (size_t)(end - start) / GAP;
    work *w = calloc(1, sizeof *w);
    filter *filters = malloc((size_t)spans * sizeof *filters);
    float *turns = calloc(2 * points, sizeof *turns);
    const bool done = w && filters && turns;
    if (done) {
        float *re = signal->re + (start - signal->first),
              *im = signal->im + (start - signal->first);
        w->turn_re = turns;
        w->turn_im = turns + points;
        w->points = (int64_t)points;
        w->cycle = passage->cycle / GAP;
        memcpy(w->last_re, re, sizeof w->last_re);
        memcpy(w->last_im, im, sizeof w->last_im);
        for (int pass = 0; pass <= PASSES; pass++)
            run_pass(w, pass, filters, spans, re, im);
        memcpy(re + (size_t)spans * HOP, w->last_re, sizeof w->last_re);
        memcpy(im + (size_t)spans * HOP, w->last_im, sizeof w->last_im);
    }
    free(w);
    free(filters);
    free(turns);
    return done;
}
