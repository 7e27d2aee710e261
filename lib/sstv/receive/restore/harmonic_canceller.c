// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/harmonic_canceller.h"

#include "base/number.h"
#include "dsp/cholesky.h"
#include "kernels/support/multiversion.h"
#include "sstv/receive/front_end.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /// Pieces begin on this grid, where the usual sample rates and the mixer are all in step.
    GRID = 2 * SC_BLOCK,
    CORE = 10 * GRID,
    PIECE = CORE + 2 * GRID, ///< with room for the filters to settle
    /// Above this rate the aliases are too faint to matter, and so this rate stands for any.
    HIGHEST_RATE_HZ = 24000,
    MOST_AUDIO = PIECE * HIGHEST_RATE_HZ / SC_BASEBAND_RATE_HZ + 64,
    /// Harmonics 2 and 3 fall in the band, and in any phase if a filter came after them. The others
    /// come only as aliases, which are made after the last filter.
    DIRECT_TERMS = 4,
    HIGHEST_HARMONIC = 11,
    TERMS = DIRECT_TERMS + HIGHEST_HARMONIC - 3,
    FITTED_PIECES = 6,
    FITTING_ROUNDS = 8,
    ROUNDS = 6, ///< on each piece: each starts from a truer phase
};

/// The share of the envelope's variance that the first round must explain.
static const double least_explained = 0.08;

/// Added to each term's power, so that one which never falls in the band stays at nothing.
static const double loading = 1e-3;

typedef struct {
    float re[PIECE], im[PIECE];
} piece;

typedef struct {
    sc_front_end *front_end;
    double rate_hz;
    int terms, samples;
    float weights[TERMS];
    sc_baseband *cleaned; ///< the piece in hand
    float cosine[MOST_AUDIO], sine[MOST_AUDIO], audio[MOST_AUDIO];
    piece heard, made, basis[TERMS];
    piece fitted[FITTED_PIECES];
} work;

/// The phase of the cleaned signal at each sample of the audio.
static SC_MULTIVERSION(void, find_phase, (work * w), (w))
{
    enum { AT_ONCE = 1024 };
    const double step = SC_BASEBAND_RATE_HZ / w->rate_hz;
    for (int done = 0; done < w->samples; done += AT_ONCE) {
        const int count = sc_min(AT_ONCE, w->samples - done);
        const double angle = 2 * M_PI * SC_CENTRE_HZ * done / w->rate_hz;
        const float c = (float)cos(angle), s = (float)sin(angle);
        float *restrict x = w->cosine + done, *restrict y = w->sine + done;
        sc_baseband_sweep(w->cleaned, (sc_sweep){.start = done * step, .step = step}, count, 0, x,
                          y);
        for (int i = 0; i < count; i++) {
            const float re = x[i], im = y[i], gain = 1 / sqrtf(re * re + im * im + 1e-20f);
            x[i] = gain * (re * c - im * s);
            y[i] = gain * (re * s + im * c);
        }
    }
}

/// So much of each term, as the front end would hear it.
static SC_MULTIVERSION(void, make, (work * w, const float *restrict weights, piece *out),
                       (w, weights, out))
{
    for (int i = 0; i < w->samples; i++) { // by Chebyshev's recurrence
        const float c = w->cosine[i];
        float before = 2 * c * c - 1, now = 2 * c * before - c;
        float sum = weights[0] * before + weights[1] * now +
                    w->sine[i] * (weights[2] * 2 * c + weights[3] * (2 * before + 1));
        SC_UNROLLED
        for (int term = DIRECT_TERMS; term < TERMS; term++) {
            const float next = 2 * c * now - before;
            before = now;
            now = next;
            sum += weights[term] * now;
        }
        w->audio[i] = sum;
    }
    sc_front_end_reset(w->front_end);
    size_t taken = 0;
    for (int at = 0; at < PIECE - SC_BLOCK; at += SC_BLOCK) {
        taken += sc_front_end_write(w->front_end, w->audio + taken, (size_t)w->samples - taken);
        const sc_baseband_block *block = sc_front_end_read(w->front_end);
        memcpy(out->re + at, block->re, sizeof block->re);
        memcpy(out->im + at, block->im, sizeof block->im);
    }
}

static void hold(work *w, const piece *p)
{
    memcpy(w->cleaned->re, p->re, sizeof p->re);
    memcpy(w->cleaned->im, p->im, sizeof p->im);
}

static float amplitude_of(const sc_baseband *cleaned)
{
    return (float)sqrt(sc_lag_product(cleaned->re + GRID, cleaned->im + GRID, CORE, 0).re / CORE);
}

/// One round, with the phase that was last found.
static SC_MULTIVERSION(void, subtract, (work * w), (w))
{
    const float amplitude = amplitude_of(w->cleaned);
    make(w, w->weights, &w->made);
    for (int i = 0; i < PIECE; i++) {
        w->cleaned->re[i] = w->heard.re[i] - amplitude * w->made.re[i];
        w->cleaned->im[i] = w->heard.im[i] - amplitude * w->made.im[i];
    }
}

/// Adds the piece in hand to the normal equations for a change in the weights. Returns its
/// envelope's relative variance, in their units.
static SC_MULTIVERSION(double, add_equations, (work * w, double *m), (w, m))
{
    const int n = w->terms;
    const float *re = w->cleaned->re + GRID, *im = w->cleaned->im + GRID,
                amplitude = amplitude_of(w->cleaned) + 1e-20f;
    float size[CORE], error[CORE], mean = 0, variance = 0;
    for (int i = 0; i < CORE; i++) {
        size[i] = sqrtf(re[i] * re[i] + im[i] * im[i]) + 1e-20f;
        mean += size[i] / CORE;
    }
    for (int i = 0; i < CORE; i++) {
        error[i] = (size[i] - mean) / amplitude;
        variance += error[i] * error[i];
    }
    for (int term = 0; term < n; term++) {
        float weights[TERMS] = {0}, *radial = w->basis[term].re + GRID;
        weights[term] = 1;
        make(w, weights, &w->basis[term]);
        for (int i = 0; i < CORE; i++)
            radial[i] = (radial[i] * re[i] + w->basis[term].im[GRID + i] * im[i]) / size[i];
        for (int other = 0; other <= term + 1; other++) {
            const float *with = other > term ? error : w->basis[other].re + GRID;
            float sum = 0;
#pragma omp simd reduction(+ : sum)
            for (int i = 0; i < CORE; i++)
                sum += radial[i] * with[i];
            m[other > term ? n * n + term : term * n + other] += sum;
        }
    }
    return variance;
}

static void hear(work *w, const sc_baseband *signal, int64_t core)
{
    sc_baseband_copy(signal, core - GRID, PIECE, w->heard.re, w->heard.im);
}

/// Gauss-Newton, on a few pieces. False if the first round shows no harmonics.
static bool fit(work *w, const sc_baseband *signal, const sc_passage *passage)
{
    const int n = w->terms;
    for (int round = 0; round < FITTING_ROUNDS; round++) {
        double m[(TERMS + 1) * TERMS] = {0}, wanted[TERMS], variance = 0, explained = 0;
        const int pieces = round == 0 ? FITTED_PIECES / 2 : FITTED_PIECES;
        for (int p = 0; p < FITTED_PIECES; p++) {
            hear(w, signal,
                 (passage->start +
                  (passage->end - passage->start - CORE) * (2 * p + 1) / (2 * FITTED_PIECES)) /
                     GRID * GRID);
            hold(w, round == 0 ? &w->heard : &w->fitted[p]);
            for (int again = 0; round > 0 && again < 2; again++) {
                find_phase(w);
                subtract(w);
            }
            sc_baseband_copy(w->cleaned, 0, PIECE, w->fitted[p].re, w->fitted[p].im);
            if (p % (FITTED_PIECES / pieces) == 0) {
                find_phase(w);
                variance += add_equations(w, m);
            }
        }
        for (int term = 0; term < n; term++) {
            m[term * n + term] += loading * CORE;
            wanted[term] = m[n * n + term];
        }
        sc_cholesky_solve(m, n);
        for (int term = 0; term < n; term++) {
            w->weights[term] += (float)m[n * n + term];
            explained += wanted[term] * m[n * n + term];
        }
        if (round == 0 && !(explained > least_explained * variance))
            return false;
    }
    return true;
}

static void cancel(work *w, sc_baseband *signal, const sc_passage *passage)
{
    const sc_baseband upright = sc_baseband_view(signal, false);
    int64_t core = passage->start / GRID * GRID;
    for (hear(w, &upright, core); core < passage->end; core += CORE) {
        hold(w, &w->heard);
        for (int round = 0; round < ROUNDS; round++) {
            find_phase(w);
            subtract(w);
        }
        hear(w, &upright, core + CORE); // before its start is overwritten
        for (int64_t at = core > signal->first ? core : signal->first;
             at < core + CORE && at < signal->end; at++) {
            signal->re[at - signal->first] = w->cleaned->re[GRID + at - core];
            signal->im[at - signal->first] = w->cleaned->im[GRID + at - core];
        }
    }
}

bool sc_cancel_harmonics(sc_baseband *signal, const sc_passage *passage)
{
    const sc_baseband upright = sc_baseband_view(signal, false);
    work *w = passage->end - passage->start > PIECE ? calloc(1, sizeof *w) : NULL;
    if (!w)
        return false;
    const bool aliases = passage->audio_rate_hz > 0 && passage->audio_rate_hz <= HIGHEST_RATE_HZ;
    w->rate_hz = aliases ? passage->audio_rate_hz : HIGHEST_RATE_HZ;
    w->terms = aliases ? TERMS : DIRECT_TERMS;
    w->samples = (int)(PIECE * w->rate_hz / SC_BASEBAND_RATE_HZ);
    w->front_end = sc_front_end_create(w->rate_hz, false, NULL);
    w->cleaned = sc_baseband_excerpt(&upright, signal->first, signal->first + PIECE);
    bool found = false;
    if (w->front_end && w->cleaned) {
        w->cleaned->first = 0;
        w->cleaned->end = PIECE;
        found = fit(w, &upright, passage);
    }
    if (found)
        cancel(w, signal, passage);
    sc_front_end_destroy(w->front_end);
    sc_baseband_destroy(w->cleaned);
    free(w);
    return found;
}
