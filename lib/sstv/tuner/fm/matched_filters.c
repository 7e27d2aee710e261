// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/fm/matched_filters.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define REFERENCE_HZ 1900.0
#define LEAST_DEVIATION_HZ 1150.0
#define RUNG_RATIO 1.125
/// The greatest log-likelihood ratio of a frame. Over it, the filters' own coarseness would count
/// for more than the noise.
#define MOST_CERTAINTY 60.0
/// The odds on a bare carrier, against those on one pitch and phase. Where depths are compared
/// they are even with all tones together, or a silent carrier would pass for a shallow tone.
#define BARE_ODDS 10.0f

enum {
    FRAME = 2 * SC_TONE_HOP,
    FFT = 256,
    FIRST_BIN = 12, ///< 1125 Hz
    PITCHES = 14,   ///< to 2344 Hz
    PHASES = 24,
    FILTERS = PITCHES * PHASES,
    ORDERS = 5,
    /// Without emphasis, the lowest pitch is this many rungs deeper, and the highest shallower.
    DEEPER = 4,
    SHALLOWER = 2,
    INDICES = SHALLOWER + SC_TONE_RUNGS + DEEPER,
};

/// A frame's sidebands of one pitch, as the weights of the cosine and the sine of each order.
typedef struct {
    float re[2 * ORDERS], im[2 * ORDERS];
} sidebands;

typedef struct {
    float re, im; ///< at the carrier
    sidebands pitches[PITCHES];
    float matched_re[FILTERS], matched_im[FILTERS];
} frame;

struct sc_matched_filters {
    sc_transforms *transforms;
    float taper[FRAME];
    float bessel[INDICES][ORDERS + 1], index_turns[INDICES];
    int steps[SC_TONE_TILTS][PITCHES]; ///< from a rung to a pitch's index
    float basis[2 * ORDERS][PHASES];
    float cosine[PITCHES][FRAME], sine[PITCHES][FRAME]; ///< tapered
    float certainty;
    sc_tone_depth depth;
    frame frames[SC_TONE_FRAMES];
    float likelihoods[INDICES * FILTERS];
};

double sc_tone_deviation_hz(int rung)
{
    return LEAST_DEVIATION_HZ * pow(RUNG_RATIO, rung);
}

int sc_tone_rung(double deviation_hz)
{
    return sc_clamp((int)lround(log(deviation_hz / LEAST_DEVIATION_HZ) / log(RUNG_RATIO)), 0,
                    SC_TONE_RUNGS - 1);
}

sc_matched_filters *sc_matched_filters_create(sc_transforms *transforms, sc_error *error)
{
    sc_matched_filters *bank = sc_allocate(1, sizeof *bank, error);
    if (!bank)
        return NULL;
    bank->transforms = transforms;
    sc_hann(bank->taper, FRAME);
    for (int index = 0; index < INDICES; index++) {
        const double rad = sc_tone_deviation_hz(index - SHALLOWER) / REFERENCE_HZ;
        bank->index_turns[index] = (float)(rad / (2 * M_PI));
        for (int order = 0; order <= ORDERS; order++)
            bank->bessel[index][order] = (float)jn(order, rad);
    }
    for (int order = 1; order <= ORDERS; order++)
        for (int phase = 0; phase < PHASES; phase++) {
            bank->basis[2 * order - 2][phase] = (float)cos(2 * M_PI * order * phase / PHASES);
            bank->basis[2 * order - 1][phase] = (float)sin(2 * M_PI * order * phase / PHASES);
        }
    for (int pitch = 0; pitch < PITCHES; pitch++) {
        const double turns = (double)(FIRST_BIN + pitch) / FFT;
        const double rungs = log(REFERENCE_HZ / (turns * SC_CHANNEL_RATE_HZ)) / log(RUNG_RATIO);
        for (int tilt = 0; tilt < SC_TONE_TILTS; tilt++)
            bank->steps[tilt][pitch] = SHALLOWER + (int)lround(rungs * sc_tone_tilt_exponent(tilt));
        for (int n = 0; n < FRAME; n++) {
            const double rad = 2 * M_PI * turns * (n - SC_TONE_HOP);
            bank->cosine[pitch][n] = bank->taper[n] * (float)cos(rad);
            bank->sine[pitch][n] = bank->taper[n] * (float)sin(rad);
        }
    }
    return bank;
}

void sc_matched_filters_destroy(sc_matched_filters *bank)
{
    free(bank);
}

// By the Jacobi-Anger expansion, the filter for a phase p gives the sum over the orders k of
// J(k) (-j)^k ((upper + lower) cos kp - j (upper - lower) sin kp).
static void gather(const float *re, const float *im, int bin, sidebands *out)
{
    for (int order = 1; order <= ORDERS; order++) {
        const int upper = order * bin, lower = FFT - upper;
        const float scale = upper * SC_CHANNEL_RATE_HZ <= SC_CHANNEL_EDGE_HZ * FFT
                                ? (order & 2 ? -1.0f : 1.0f) / SC_TONE_HOP
                                : 0;
        const float sum_re = scale * (re[upper] + re[lower]),
                    sum_im = scale * (im[upper] + im[lower]);
        const float gap_re = scale * (re[upper] - re[lower]),
                    gap_im = scale * (im[upper] - im[lower]);
        const bool odd = order & 1;
        out->re[2 * order - 2] = odd ? sum_im : sum_re;
        out->im[2 * order - 2] = odd ? -sum_re : sum_im;
        out->re[2 * order - 1] = odd ? -gap_re : gap_im;
        out->im[2 * order - 1] = odd ? -gap_im : -gap_re;
    }
}

void sc_matched_filters_load(sc_matched_filters *bank, const sc_window *block, double noise,
                             int stride)
{
    bank->certainty = (float)fmin(2.0 * SC_TONE_HOP / (noise * SC_CHANNEL_RATE_HZ), MOST_CERTAINTY);
    for (int n = 0; n < SC_TONE_FRAMES; n += stride) {
        float re[FFT], im[FFT];
        sc_transform_frame(bank->transforms, block, (n + 1) * SC_TONE_HOP, bank->taper, FRAME, re,
                           im, FFT);
        frame *each = &bank->frames[n];
        each->re = re[0] / SC_TONE_HOP;
        each->im = im[0] / SC_TONE_HOP;
        for (int pitch = 0; pitch < PITCHES; pitch++)
            gather(re, im, FIRST_BIN + pitch, &each->pitches[pitch]);
    }
}

SC_INLINE void match(const sc_matched_filters *bank, const frame *each, int pitch, int index,
                     float *restrict re, float *restrict im)
{
    const float *bessel = bank->bessel[index];
    const sidebands *heard = &each->pitches[pitch];
    float weight_re[2 * ORDERS], weight_im[2 * ORDERS];
    for (int term = 0; term < 2 * ORDERS; term++) {
        weight_re[term] = bessel[1 + term / 2] * heard->re[term];
        weight_im[term] = bessel[1 + term / 2] * heard->im[term];
    }
    const float carrier_re = bessel[0] * each->re, carrier_im = bessel[0] * each->im;
#pragma omp simd simdlen(8)
    for (int phase = 0; phase < PHASES; phase++) {
        float sum_re = carrier_re, sum_im = carrier_im;
        SC_UNROLLED
        for (int term = 0; term < 2 * ORDERS; term++) {
            sum_re += weight_re[term] * bank->basis[term][phase];
            sum_im += weight_im[term] * bank->basis[term][phase];
        }
        re[phase] = sum_re;
        im[phase] = sum_im;
    }
}

/// exp(x) for x up to 0, to a hundredth where it matters, and never quite 0.
SC_INLINE float decay(float x)
{
    const float twos = (x > -60 ? x : -60) * (float)M_LOG2E + 127;
    const int32_t whole = (int32_t)twos;
    const float part = twos - (float)whole;
    const union {
        int32_t bits;
        float value;
    } scale = {whole << 23};
    return scale.value * (1 + part * (0.656f + 0.344f * part));
}

/// Turns the filters' outputs into odds, of which the best is 1, and returns the bare carrier's.
SC_INLINE float to_odds(float *values, int count, float bare, float certainty)
{
    float best = bare;
#pragma omp simd reduction(max : best)
    for (int n = 0; n < count; n++)
        best = values[n] > best ? values[n] : best;
#pragma omp simd
    for (int n = 0; n < count; n++)
        values[n] = decay(certainty * (values[n] - best));
    return BARE_ODDS * decay(certainty * (bare - best));
}

static SC_MULTIVERSION(void, score_frame,
                       (sc_matched_filters * bank, const frame *each, float *scores),
                       (bank, each, scores))
{
    float *odds = bank->likelihoods;
    for (int index = 0; index < INDICES; index++)
        for (int pitch = 0; pitch < PITCHES; pitch++) {
            float re[PHASES], im[PHASES], *size = odds + index * FILTERS + pitch * PHASES;
            match(bank, each, pitch, index, re, im);
#pragma omp simd simdlen(8)
            for (int phase = 0; phase < PHASES; phase++)
                size[phase] = sqrtf(re[phase] * re[phase] + im[phase] * im[phase]);
        }
    const float bare =
        to_odds(odds, INDICES * FILTERS, hypotf(each->re, each->im), bank->certainty);
    for (int row = 0; row < INDICES * PITCHES; row++) {
        float sum = 0;
#pragma omp simd simdlen(8) reduction(+ : sum)
        for (int phase = 0; phase < PHASES; phase++)
            sum += odds[row * PHASES + phase];
        odds[row] = sum;
    }
    for (int rung = 0; rung < SC_TONE_RUNGS; rung++)
        for (int tilt = 0; tilt < SC_TONE_TILTS; tilt++) {
            float sum = bare * (FILTERS / BARE_ODDS);
            for (int pitch = 0; pitch < PITCHES; pitch++)
                sum += odds[(rung + bank->steps[tilt][pitch]) * PITCHES + pitch];
            scores[rung * SC_TONE_TILTS + tilt] += logf(sum);
        }
}

void sc_matched_filters_score(sc_matched_filters *bank, int stride,
                              float scores[SC_TONE_RUNGS][SC_TONE_TILTS])
{
    for (int n = 0; n < SC_TONE_FRAMES; n += stride)
        score_frame(bank, &bank->frames[n], (float *)scores);
}

SC_INLINE int index_of(const sc_matched_filters *bank, int pitch)
{
    return bank->depth.rung + bank->steps[bank->depth.tilt][pitch];
}

SC_MULTIVERSION(void, sc_matched_filters_match, (sc_matched_filters * bank, sc_tone_depth depth),
                (bank, depth))
{
    bank->depth = depth;
    for (frame *each = bank->frames; each < bank->frames + SC_TONE_FRAMES; each++)
        for (int pitch = 0; pitch < PITCHES; pitch++)
            match(bank, each, pitch, index_of(bank, pitch), each->matched_re + pitch * PHASES,
                  each->matched_im + pitch * PHASES);
}

/// The odds on each filter of frame n. Returns those on a bare carrier, and sets the sum of all.
SC_INLINE float weigh(const sc_matched_filters *bank, const sc_tone_phasors *phases, int n,
                      float *restrict odds, float *total)
{
    const frame *each = &bank->frames[n];
    const float *re = each->matched_re, *im = each->matched_im;
    float bare;
    if (phases) {
        const float c = phases->re[n], s = phases->im[n];
        for (int filter = 0; filter < FILTERS; filter++)
            odds[filter] = re[filter] * c + im[filter] * s;
        bare = each->re * c + each->im * s;
    } else {
        for (int filter = 0; filter < FILTERS; filter++)
            odds[filter] = sqrtf(re[filter] * re[filter] + im[filter] * im[filter]);
        bare = hypotf(each->re, each->im);
    }
    bare = to_odds(odds, FILTERS, bare, bank->certainty);
    float sum = bare;
#pragma omp simd reduction(+ : sum)
    for (int filter = 0; filter < FILTERS; filter++)
        sum += odds[filter];
    *total = sum;
    return bare;
}

SC_MULTIVERSION(void, sc_matched_filters_carrier,
                (sc_matched_filters * bank, const sc_tone_phasors *phases,
                 sc_tone_phasors *carrier),
                (bank, phases, carrier))
{
    for (int n = 0; n < SC_TONE_FRAMES; n++) {
        const frame *each = &bank->frames[n];
        float odds[FILTERS], total;
        const float bare = weigh(bank, phases, n, odds, &total);
        float re = bare * each->re, im = bare * each->im;
#pragma omp simd reduction(+ : re, im)
        for (int filter = 0; filter < FILTERS; filter++) {
            re += odds[filter] * each->matched_re[filter];
            im += odds[filter] * each->matched_im[filter];
        }
        carrier->re[n] = re / total;
        carrier->im[n] = im / total;
    }
}

SC_MULTIVERSION(void, sc_matched_filters_modulation,
                (sc_matched_filters * bank, const sc_tone_phasors *phases, float *restrict turns),
                (bank, phases, turns))
{
    memset(turns, 0, SC_WINDOW_BLOCK * sizeof *turns);
    for (int n = 0; n < SC_TONE_FRAMES; n++) {
        float odds[FILTERS], total;
        weigh(bank, phases, n, odds, &total);
        for (int pitch = 0; pitch < PITCHES; pitch++) {
            float c = 0, s = 0;
#pragma omp simd simdlen(8) reduction(+ : c, s)
            for (int phase = 0; phase < PHASES; phase++) {
                c += odds[pitch * PHASES + phase] * bank->basis[0][phase];
                s += odds[pitch * PHASES + phase] * bank->basis[1][phase];
            }
            const float scale = bank->index_turns[index_of(bank, pitch)] / total;
#pragma omp simd
            for (int k = 0; k < FRAME; k++)
                turns[n * SC_TONE_HOP + k] +=
                    scale * (c * bank->cosine[pitch][k] - s * bank->sine[pitch][k]);
        }
    }
}
