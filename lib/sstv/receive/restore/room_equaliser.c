// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/room_equaliser.h"

#include "base/number.h"
#include "dsp/fft.h"
#include "kernels/support/multiversion.h"
#include "sstv/receive/restore/envelope.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The filter is applied by overlap-save, and fitted by block least squares in the frequency domain.
enum {
    GAP = 2, ///< samples between taps: the band fills half of the baseband's rate
    SIZE = 8192,
    /// Taps for what comes before the direct sound, which strong echoes need, and for what follows.
    AHEAD = 256 * SC_MS / GAP,
    BEHIND = 512 * SC_MS / GAP,
    VALID = SIZE - AHEAD - BEHIND,
    MOST_BLOCKS = 32, ///< that the fit looks at
    TRIAL_ROUNDS = 6,
    MOST_ROUNDS = 200,
    SMOOTHED_BINS = 16, ///< either way, in the spectrum that scales each step
};

/// The share of the envelope's error that the trial rounds may leave, and the share that a round
/// must take off for there to be another.
static const double most_left = 0.75, least_progress = 2e-4;

/// A late echo of a busy picture beats as quickly as noise. It shows in pulses that are so much
/// noisier than the guard bands, and are not clean.
static const double least_spoiling_db = 10, clean_pulse_db = 22;

/// Nesterov's momentum; and the power, as a share of the mean, that is added at every frequency so
/// that the filter stays as it was where there is no signal.
static const float momentum = 0.9f, loading = 0.02f;

typedef struct {
    float re[SIZE], im[SIZE];
} block;

typedef struct {
    sc_fft *fft;
    int count;
    block heard[MOST_BLOCKS]; ///< spectra, each block at unit power
    block filter, velocity, gradient, scratch;
    float step[SIZE];
} work;

/// Every GAPth sample, such that output `first` is the first valid one.
static void take_block(work *w, const sc_baseband *signal, int64_t first, block *out)
{
    for (int i = 0; i < SIZE; i++) {
        const int64_t at = first + (int64_t)(i - BEHIND) * GAP - signal->first;
        const bool held = at >= 0 && at < signal->end - signal->first;
        out->re[i] = held ? signal->re[at] : 0;
        out->im[i] = held ? signal->im[at] : 0;
    }
    sc_fft_forward(w->fft, out->re, out->im);
}

static SC_MULTIVERSION(void, run_filter, (work * w, const block *in, block *restrict out),
                       (w, in, out))
{
    for (int i = 0; i < SIZE; i++) {
        out->re[i] = (in->re[i] * w->filter.re[i] - in->im[i] * w->filter.im[i]) * (1.0f / SIZE);
        out->im[i] = (in->re[i] * w->filter.im[i] + in->im[i] * w->filter.re[i]) * (1.0f / SIZE);
    }
    sc_fft_inverse(w->fft, out->re, out->im);
}

/// Adds one block's part of the gradient. Returns the envelope's variance over its mean's square.
static SC_MULTIVERSION(double, learn, (work * w, const block *heard), (w, heard))
{
    block *restrict y = &w->scratch;
    float sum = 0, squares = 0;
    run_filter(w, heard, y);
#pragma omp simd reduction(+ : sum, squares)
    for (int i = BEHIND; i < BEHIND + VALID; i++) {
        const float power = y->re[i] * y->re[i] + y->im[i] * y->im[i];
        sum += sqrtf(power);
        squares += power;
    }
    // Each block keeps its own level, so that slow fading and a recorder's gain control do not
    // count.
    const float level = squares / (sum + 1e-20f);
    for (int i = 0; i < SIZE; i++) {
        const float size = sqrtf(y->re[i] * y->re[i] + y->im[i] * y->im[i]) + 1e-9f;
        const float error = i >= BEHIND && i < BEHIND + VALID ? level / size - 1 : 0;
        y->re[i] *= error;
        y->im[i] *= error;
    }
    sc_fft_forward(w->fft, y->re, y->im);
    for (int i = 0; i < SIZE; i++) {
        w->gradient.re[i] += y->re[i] * heard->re[i] + y->im[i] * heard->im[i];
        w->gradient.im[i] += y->im[i] * heard->re[i] - y->re[i] * heard->im[i];
    }
    return level * VALID / (sum + 1e-20f) - 1;
}

/// Drops the taps that the filter does not have.
static void keep_taps(work *w, block *b)
{
    sc_fft_inverse(w->fft, b->re, b->im);
    for (int i = 0; i < SIZE; i++) {
        const float kept = i < BEHIND || i > SIZE - AHEAD ? 1.0f / SIZE : 0;
        b->re[i] *= kept;
        b->im[i] *= kept;
    }
    sc_fft_forward(w->fft, b->re, b->im);
}

static void scale_gradient(work *w)
{
    for (int i = 0; i < SIZE; i++) {
        w->gradient.re[i] *= w->step[i];
        w->gradient.im[i] *= w->step[i];
    }
    keep_taps(w, &w->gradient);
}

/// Returns the envelope's error as it was before this round.
static double run_round(work *w)
{
    double error = 0;
    memset(&w->gradient, 0, sizeof w->gradient);
    for (int b = 0; b < w->count; b++)
        error += learn(w, &w->heard[b]) / w->count;
    scale_gradient(w);

    for (int i = 0; i < SIZE; i++) {
        w->velocity.re[i] = momentum * w->velocity.re[i] + w->gradient.re[i];
        w->velocity.im[i] = momentum * w->velocity.im[i] + w->gradient.im[i];
        w->filter.re[i] += momentum * w->velocity.re[i] + w->gradient.re[i];
        w->filter.im[i] += momentum * w->velocity.im[i] + w->gradient.im[i];
    }
    return error;
}

/// Takes blocks from all over the picture, and sets each frequency's step against its power.
static void prepare(work *w, const sc_baseband *signal, const sc_passage *passage)
{
    const int64_t spare = passage->end - passage->start - VALID * GAP;
    float *power = w->scratch.re;
    w->count = sc_min((int)(spare / (VALID * GAP)) + 2, MOST_BLOCKS);
    for (int b = 0; b < w->count; b++) {
        block *heard = &w->heard[b];
        take_block(w, signal, passage->start + spare * b / (w->count - 1), heard);
        const float gain =
            (float)(SIZE / sqrt(sc_lag_product(heard->re, heard->im, SIZE, 0).re + 1e-20));
        for (int i = 0; i < SIZE; i++) {
            heard->re[i] *= gain;
            heard->im[i] *= gain;
            power[i] += heard->re[i] * heard->re[i] + heard->im[i] * heard->im[i];
        }
    }

    for (int i = 0; i < SIZE; i++) {
        float near = 0;
        for (int k = -SMOOTHED_BINS; k <= SMOOTHED_BINS; k++)
            near += power[(i + k + SIZE) % SIZE] / (float)(2 * SMOOTHED_BINS + 1);
        w->step[i] = 1 / (fmaxf(near, power[i]) + loading * SIZE * (float)w->count);
        w->filter.re[i] = 1;
    }
}

static bool fit(work *w)
{
    const double unfiltered = run_round(w);
    double last = unfiltered;
    for (int round = 1; round < MOST_ROUNDS; round++) {
        const double error = run_round(w);
        if (round == TRIAL_ROUNDS && !(error < most_left * unfiltered))
            return false;
        if (round > TRIAL_ROUNDS && fabs(last - error) < least_progress * error)
            break;
        last = error;
    }
    return last < unfiltered;
}

static void apply(work *w, const sc_baseband *from, sc_baseband *to)
{
    for (int64_t first = to->first; first < to->end; first += VALID * GAP)
        for (int phase = 0; phase < GAP; phase++) {
            take_block(w, from, first + phase, &w->gradient);
            run_filter(w, &w->gradient, &w->scratch);
            for (int64_t i = 0, at = first + phase; i < VALID && at < to->end; i++, at += GAP) {
                to->re[at - to->first] = w->scratch.re[BEHIND + i];
                to->im[at - to->first] = w->scratch.im[BEHIND + i];
            }
        }
}

bool sc_equalise_room(sc_baseband *signal, const sc_passage *passage)
{
    const bool pulses_spoilt =
        passage->pulse_snr_db < fmin(passage->snr_db - least_spoiling_db, clean_pulse_db);
    if (passage->end - passage->start < 2 * SIZE * GAP ||
        !(pulses_spoilt || sc_envelope_follows_tone(signal, passage)))
        return false;
    work *w = calloc(1, sizeof *w);
    sc_baseband *heard = NULL;
    if (w && (w->fft = sc_fft_create(SIZE, NULL))) {
        prepare(w, signal, passage);
        if (fit(w) && (heard = sc_baseband_excerpt(signal, signal->first, signal->end)))
            apply(w, heard, signal);
        sc_fft_destroy(w->fft);
    }
    const bool done = heard;
    sc_baseband_destroy(heard);
    free(w);
    return done;
}
