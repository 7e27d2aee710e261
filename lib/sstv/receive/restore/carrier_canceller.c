// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/carrier_canceller.h"

#include "base/number.h"
#include "dsp/fft.h"
#include "kernels/support/multiversion.h"
#include "kernels/turns.h"

#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum {
    PIECE = 256,  ///< samples in which the levels are taken as steady
    PIECES = 128, ///< in a section, which has its own carriers
    SECTION = PIECE * PIECES,
    BINS = 4096,
    SMOOTHING = 12, ///< pieces either way
    MOST_CARRIERS = 3,
    PASSES = 4, ///< the first takes out the whole line, and the others give back the picture's part
};

/// A line stands so far above the spectrum's mean, and has this share of the section's power.
static const float least_prominence = 30, least_power = 1e-4f;

/// Turns the lean of a line's neighbours into its place between the bins, for the sine window.
static const double between_bins = 0.8;

/// The shares of the envelope's noise beyond which the first pass, and a later one, has failed.
static const float most_noise_at_first = 2, most_noise_left = 0.85f;

typedef struct {
    float re[SECTION], im[SECTION]; ///< the section, at unit power
    float cos[PIECE], sin[PIECE];   ///< the carrier through one piece
    sc_complex start[PIECES];       ///< and at the start of each
    float power[PIECES], noise[PIECES];
    float left_re[SECTION], left_im[SECTION]; ///< the section without it
    float bin_re[BINS], bin_im[BINS], spectrum[BINS];
    sc_fft *fft;
} work;

/// The power of a piece, and by the M2M4 estimate the part of it that has no steady envelope.
/// Returns the mean share of that part.
static SC_MULTIVERSION(float, measure, (work * w, const float *re, const float *im), (w, re, im))
{
    float share = 0;
    for (int piece = 0; piece < PIECES; piece++) {
        float second = 0, fourth = 0;
#pragma omp simd reduction(+ : second, fourth)
        for (int i = piece * PIECE; i < (piece + 1) * PIECE; i++) {
            const float power = re[i] * re[i] + im[i] * im[i];
            second += power * (1.0f / PIECE);
            fourth += power * power * (1.0f / PIECE);
        }
        w->power[piece] = second;
        w->noise[piece] = second - sqrtf(fmaxf(2 * second * second - fourth, 0));
        share += w->noise[piece] / PIECES;
    }
    return share;
}

/// The signal times its envelope's departure from steady. This has a line at each carrier, and
/// none at the picture's own tones.
SC_INLINE float beat(const work *w, int piece, float re, float im)
{
    return re * re + im * im - w->power[piece] - w->noise[piece];
}

static SC_MULTIVERSION(void, take_spectrum, (work * w, bool beats, float *spectrum),
                       (w, beats, spectrum))
{
    memset(spectrum, 0, BINS * sizeof *spectrum);
    for (int start = BINS / 2; start < SECTION; start += SECTION / 3) {
        for (int i = 0; i < BINS; i++) {
            const float re = w->re[start + i], im = w->im[start + i];
            const float weight = (beats ? beat(w, (start + i) / PIECE, re, im) : 1) *
                                 sc_sin_turns(0.5f * (float)i / BINS);
            w->bin_re[i] = weight * re;
            w->bin_im[i] = weight * im;
        }
        sc_fft_forward(w->fft, w->bin_re, w->bin_im);
        for (int i = 0; i < BINS; i++)
            spectrum[i] += w->bin_re[i] * w->bin_re[i] + w->bin_im[i] * w->bin_im[i];
    }
}

/// Finds the strongest line, in turns a sample. It must be in the signal as well as in the beats:
/// over a flat picture, those have a carrier's mirror image too.
static bool find_line(work *w, double *turns)
{
    float plain[BINS], mean = 0, most = 0;
    take_spectrum(w, true, w->spectrum);
    for (int i = 0; i < BINS; i++) {
        mean += w->spectrum[i] / BINS;
        most = w->spectrum[i] > most ? w->spectrum[i] : most;
    }
    const float least = fmaxf(least_prominence * mean, least_power * BINS * BINS);
    if (!(most > least))
        return false;
    take_spectrum(w, false, plain);
    int best = 0;
    for (int i = 0; i < BINS; i++) {
        w->spectrum[i] = fminf(w->spectrum[i], plain[i]);
        best = w->spectrum[i] > w->spectrum[best] ? i : best;
    }

    const double peak = w->spectrum[best], below = w->spectrum[(best + BINS - 1) % BINS],
                 above = w->spectrum[(best + 1) % BINS];
    if (!(peak > least))
        return false;
    *turns = (best + between_bins * (sqrt(above) - sqrt(below)) / sqrt(peak)) / BINS;
    return true;
}

/// The carrier's part in each piece of the signal, or in its beats.
static SC_MULTIVERSION(void, correlate, (const work *w, bool beats, sc_complex *parts),
                       (w, beats, parts))
{
    for (int piece = 0; piece < PIECES; piece++) {
        const float *re = w->left_re + piece * PIECE, *im = w->left_im + piece * PIECE;
        float x = 0, y = 0;
#pragma omp simd reduction(+ : x, y)
        for (int i = 0; i < PIECE; i++) {
            const float weight = beats ? beat(w, piece, re[i], im[i]) : 1;
            x += weight * (re[i] * w->cos[i] + im[i] * w->sin[i]);
            y += weight * (im[i] * w->cos[i] - re[i] * w->sin[i]);
        }
        const sc_complex s = w->start[piece];
        parts[piece] = (sc_complex){(x * s.re + y * s.im) / PIECE, (y * s.re - x * s.im) / PIECE};
    }
}

/// Subtracts the carrier that the parts show, smoothed. `beats` are in proportion to the power.
static SC_MULTIVERSION(void, subtract, (work * w, const sc_complex *parts, bool beats),
                       (w, parts, beats))
{
    for (int piece = 0; piece < PIECES; piece++) {
        double x = 0, y = 0, total = 1e-9;
        for (int i = sc_max(piece - SMOOTHING, 0); i < sc_min(piece + SMOOTHING + 1, PIECES); i++) {
            const double weight = SMOOTHING + 1 - abs(i - piece);
            x += weight * parts[i].re;
            y += weight * parts[i].im;
            total += weight * (beats ? w->power[i] : 1);
        }
        const sc_complex s = w->start[piece];
        const float c = (float)((x * s.re - y * s.im) / total);
        const float d = (float)((x * s.im + y * s.re) / total);
        for (int i = 0; i < PIECE; i++) {
            w->left_re[piece * PIECE + i] -= c * w->cos[i] - d * w->sin[i];
            w->left_im[piece * PIECE + i] -= c * w->sin[i] + d * w->cos[i];
        }
    }
}

/// Keeps the result only if it is the steadier for it.
static bool cancel(work *w, double turns, float noise_before)
{
    for (int i = 0; i < PIECE; i++) {
        w->cos[i] = (float)cos(2 * M_PI * turns * i);
        w->sin[i] = (float)sin(2 * M_PI * turns * i);
    }
    for (int i = 0; i < PIECES; i++)
        w->start[i] =
            (sc_complex){cos(2 * M_PI * turns * i * PIECE), sin(2 * M_PI * turns * i * PIECE)};
    memcpy(w->left_re, w->re, sizeof w->re);
    memcpy(w->left_im, w->im, sizeof w->im);
    sc_complex parts[PIECES];
    const double steady_before =
        sc_lag_product(w->re, w->im, SECTION, 0).re / SECTION - noise_before;
    float noise = 0;
    for (int pass = 0; pass < PASSES; pass++) {
        correlate(w, pass > 0, parts);
        subtract(w, parts, pass > 0);
        noise = measure(w, w->left_re, w->left_im);
        if (noise > (pass > 0 ? most_noise_left : most_noise_at_first) * noise_before)
            return false;
    }
    // A flat picture is a carrier too. The greater part may go only if a clear signal is left.
    const double steady = sc_lag_product(w->left_re, w->left_im, SECTION, 0).re / SECTION - noise;
    if (steady < steady_before / 2 && steady < 2 * noise)
        return false;
    memcpy(w->re, w->left_re, sizeof w->re);
    memcpy(w->im, w->left_im, sizeof w->im);
    return true;
}

static void scale(const float *in, float gain, float *out)
{
    volk_32f_s32f_multiply_32f(out, in, gain, SECTION);
}

static bool clean_section(work *w, float *re, float *im)
{
    const float level = (float)sqrt(sc_lag_product(re, im, SECTION, 0).re / SECTION);
    if (level < SC_QUIETEST)
        return false;
    scale(re, 1 / level, w->re);
    scale(im, 1 / level, w->im);
    int found = 0;
    for (double turns = 0; found < MOST_CARRIERS; found++) {
        const float noise = measure(w, w->re, w->im);
        if (!find_line(w, &turns) || !cancel(w, turns, noise))
            break;
        scale(w->re, level, re);
        scale(w->im, level, im);
    }
    return found > 0;
}

bool sc_cancel_carriers(sc_baseband *signal, const sc_passage *passage)
{
    work *w = passage->end - passage->start >= SECTION ? malloc(sizeof *w) : NULL;
    if (!w)
        return false;
    w->fft = sc_fft_create(BINS, NULL);
    bool changed = false;
    for (int64_t at = passage->start; w->fft && at < passage->end; at += SECTION) {
        const int64_t from =
            (at + SECTION < passage->end ? at : passage->end - SECTION) - signal->first;
        changed |= clean_section(w, signal->re + from, signal->im + from);
    }
    sc_fft_destroy(w->fft);
    free(w);
    return changed;
}
