// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/baseband.h"

#include "base/number.h"
#include "dsp/lanes.h"
#include "kernels/baseband.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RATE_HZ = SC_BASEBAND_RATE_HZ,
    FORGET_AT_ONCE = 20 * RATE_HZ,
    POINTS = 6, ///< of the interpolator
    LEAD = 2,   ///< those before the sample that it stands on
    PHASES = SC_BETWEEN_PHASES,
};

/// Lagrange's: ample, as the band is under half of what the rate holds.
static void design_interpolator(float *weights)
{
    for (int phase = 0; phase < PHASES; phase++)
        for (int point = 0; point < POINTS; point++) {
            double weight = 1;
            for (int other = 0; other < POINTS; other++)
                if (other != point)
                    weight *= (LEAD + (double)phase / PHASES - other) / (point - other);
            weights[phase * SC_BETWEEN_POINTS + point] = (float)weight;
        }
}

static sc_baseband *allocate(int64_t capacity, sc_error *error)
{
    sc_baseband *signal = sc_allocate(1, sizeof *signal, error);
    if (!signal)
        return NULL;
    signal->capacity = capacity;
    signal->re = sc_allocate_signal(2 * (size_t)capacity + 1, sizeof(float), error);
    signal->weights = sc_lanes_allocate(PHASES * SC_BETWEEN_POINTS, error);
    if (!signal->re || !signal->weights) {
        sc_baseband_destroy(signal);
        return NULL;
    }
    design_interpolator(signal->weights);
    signal->im = signal->re + capacity;
    return signal;
}

sc_baseband *sc_baseband_create(double capacity_s, sc_error *error)
{
    return allocate((int64_t)(capacity_s * RATE_HZ) + FORGET_AT_ONCE, error);
}

sc_baseband *sc_baseband_excerpt(const sc_baseband *signal, int64_t start, int64_t end)
{
    start = start > signal->first ? start : signal->first;
    end = end < signal->end ? end : signal->end;
    sc_baseband *excerpt = allocate(end > start ? end - start : 0, NULL);
    if (!excerpt)
        return NULL;
    excerpt->first = start;
    excerpt->end = start + excerpt->capacity;
    excerpt->mirrored = signal->mirrored;
    const sc_baseband upright = sc_baseband_view(signal, false);
    sc_baseband_copy(&upright, start, (int)excerpt->capacity, excerpt->re, excerpt->im);
    return excerpt;
}

void sc_baseband_destroy(sc_baseband *signal)
{
    if (!signal)
        return;
    free(signal->re);
    free(signal->weights);
    free(signal);
}

static void forget(sc_baseband *signal, int64_t count)
{
    signal->first += count;
    const size_t bytes = (size_t)(signal->end - signal->first) * sizeof(float);
    memmove(signal->re, signal->re + count, bytes);
    memmove(signal->im, signal->im + count, bytes);
}

void sc_baseband_append(sc_baseband *signal, const sc_baseband_block *block, int64_t keep_from)
{
    const int64_t spare = (keep_from < signal->end ? keep_from : signal->end) - signal->first;
    if (spare >= FORGET_AT_ONCE)
        forget(signal, spare);
    else if (signal->end - signal->first + SC_BLOCK > signal->capacity)
        forget(signal, FORGET_AT_ONCE);
    const int64_t at = signal->end - signal->first;
    memcpy(signal->re + at, block->re, sizeof block->re);
    memcpy(signal->im + at, block->im, sizeof block->im);
    signal->end += SC_BLOCK;
}

void sc_baseband_copy(const sc_baseband *signal, int64_t start, int count, float *re, float *im)
{
    const int64_t from = start > signal->first ? start : signal->first;
    const int64_t to = start + count < signal->end ? start + count : signal->end;
    if (to <= from || to - from < count) {
        memset(re, 0, (size_t)count * sizeof *re);
        memset(im, 0, (size_t)count * sizeof *im);
    }
    if (to <= from)
        return;
    const size_t bytes = (size_t)(to - from) * sizeof(float);
    memcpy(re + (from - start), signal->re + (from - signal->first), bytes);
    memcpy(im + (from - start), signal->im + (from - signal->first), bytes);
    for (int i = 0; signal->mirrored && i < count; i++)
        im[i] = -im[i];
}

// The analyser cannot see that callers fill as many samples as they ask about.
// NOLINTBEGIN(clang-analyzer-core.UndefinedBinaryOperatorResult)

void sc_baseband_mix(const sc_baseband *signal, int64_t start, int count, double hz, float *re,
                     float *im)
{
    const bool held = !signal->mirrored && start >= signal->first && start + count <= signal->end;
    if (!held)
        sc_baseband_copy(signal, start, count, re, im);
    sc_mix_chirp(held ? signal->re + (start - signal->first) : re,
                 held ? signal->im + (start - signal->first) : im,
                 (float)((SC_CENTRE_HZ - hz) / RATE_HZ), 0, re, im, count);
}

/// Writes a whole number of eights.
static SC_MULTIVERSION(void, interpolate,
                       (const float *weights, const float *in_re, const float *in_im,
                        sc_sweep sweep, int count, float *restrict re, float *restrict im),
                       (weights, in_re, in_im, sweep, count, re, im))
{
    const float start = (float)sweep.start, step = (float)sweep.step, bend = (float)sweep.bend;
    unsigned at[SC_MAX_SPAN];
    count = (int)sc_round_up((size_t)count, SC_BETWEEN_POINTS);
    for (int i = 0; i < count; i++) {
        const float place = sc_clampf(start + (step + bend * (float)i) * (float)i, 0, SC_MAX_SPAN);
        at[i] = (unsigned)(int)(place * PHASES + 0.5f);
    }
    sc_read_between(weights, in_re, in_im, at, re, im, count);
}

void sc_baseband_sweep(const sc_baseband *signal, sc_sweep sweep, int count, double hz, float *re,
                       float *im)
{
    enum { MARGIN = 2 + SC_BETWEEN_POINTS };
    float near_re[SC_MAX_SPAN + MARGIN], near_im[SC_MAX_SPAN + MARGIN];
    float swept_re[SC_MAX_SPAN], swept_im[SC_MAX_SPAN];
    const double first = floor(sweep.start), reach = count + SC_BETWEEN_POINTS;
    const double longest = (fabs(sweep.step) + fabs(sweep.bend) * reach) * reach;
    sc_baseband_copy(signal, (int64_t)first - LEAD, (int)fmin(longest, SC_MAX_SPAN) + MARGIN,
                     near_re, near_im);
    sweep.start -= first;
    interpolate(signal->weights, near_re, near_im, sweep, count, swept_re, swept_im);
    const double turns = (SC_CENTRE_HZ - hz) / RATE_HZ;
    sc_mix_chirp(swept_re, swept_im, (float)(turns * sweep.step + sweep.spin),
                 (float)(turns * sweep.bend), re, im, count);
}

sc_complex sc_lag_product(const float *re, const float *im, int count, int lag)
{
    float sum[2];
    sc_autocorrelate(re, im, count, lag, sum);
    return (sc_complex){sum[0], sum[1]};
}

double sc_baseband_tone(const sc_baseband *signal, double start, int count, double hz)
{
    float re[SC_MAX_SPAN], im[SC_MAX_SPAN], x = 0, y = 0;
    sc_baseband_mix(signal, llround(start), count, hz, re, im);
    for (int i = 0; i < count; i++) {
        x += re[i];
        y += im[i];
    }
    return sc_tone_strength(x, y, (float)sc_lag_product(re, im, count, 0).re);
}

double sc_baseband_amplitude(const sc_baseband *signal, double start, int count)
{
    float re[SC_MAX_SPAN], im[SC_MAX_SPAN];
    sc_baseband_copy(signal, llround(start), count, re, im);
    return sqrt(sc_lag_product(re, im, count, 0).re / count);
}

double sc_baseband_tune(const sc_baseband *signal, double start, int count, double hz)
{
    float re[SC_MAX_SPAN], im[SC_MAX_SPAN];
    sc_baseband_mix(signal, llround(start), count, hz, re, im);
    // Running sums over the lag shut out most of the noise before the product can square it.
    const int lag = sc_min(count / 2, 4 * SC_MS);
    for (int i = 1; i < count; i++) {
        re[i] += re[i - 1];
        im[i] += im[i - 1];
    }
    for (int i = 0; i + lag <= count; i++) {
        re[i] = re[i + lag - 1] - re[i];
        im[i] = im[i + lag - 1] - im[i];
    }
    const sc_complex turn = sc_lag_product(re, im, count - 2 * lag + 1, lag);
    return hz + atan2(turn.im, turn.re) / (2 * M_PI) * RATE_HZ / lag;
}
// NOLINTEND(clang-analyzer-core.UndefinedBinaryOperatorResult)
