// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/fm/detector.h"

#include "base/choice.h"
#include "base/number.h"
#include "dsp/shaped_fir.h"
#include "kernels/discriminator.h"
#include "kernels/support/multiversion.h"
#include "kernels/turns.h"
#include "sstv/tuner/fm/matched_filters.h"

#include <stdlib.h>
#include <string.h>

/// The audio is the phase in turns, at this pitch if not at all.
#define REFERENCE_HZ 1900.0
#define HIGHEST_TONE_HZ 2300.0
#define USUAL_DEVIATION_HZ 3000.0
/// Half the width of a channel for speech.
#define SPEECH_FILTER_HZ 7500.0
/// Carson's rule has 1 here. A sharp picture needs more.
#define CARSON_MARGIN 1.7
#define FILTER_EDGE_HZ 1000.0
/// The evidence for a depth fades by this much in each block: it lasts about ten seconds.
#define DEPTH_MEMORY 0.975f
/// A discriminator clicks when the signal passes round the origin, and to do so it must come
/// within this fraction of its mean power.
#define NEAR_ORIGIN 0.06f
/// If the tone explains less of the power than this, it is not a tone, or the carrier is too
/// unsteady to follow.
#define LEAST_FIT 0.6
/// The carrier over the noise in the channel's filter, under which a discriminator is of no use.
#define THRESHOLD_RATIO 3.0
/// The squared index times the carrier over the noise density: 41 dB-Hz at 3 kHz of deviation.
/// Under it, refining an estimate adds more noise than it takes away error.
#define LEAST_REFINED_HZ 30000.0
/// Each round goes this much further than a linear remainder would ask. At 2 it would not settle.
#define OVER_RELAXATION 1.5f

enum {
    BLOCK = SC_WINDOW_BLOCK,
    GAINS = BLOCK / 2 + 1,
    SETTLING_BLOCKS = 8,
    REFINING_ROUNDS = 4,
    LONGEST_PHASE_REACH = 16, ///< frames: the carrier may be 3 Hz from where it was found
};

struct sc_fm_detector {
    sc_transforms *transforms;
    sc_matched_filters *bank;
    float scores[SC_TONE_RUNGS][SC_TONE_TILTS];
    int blocks_scored;
    sc_tone_depth depth;

    sc_window block, spare;
    float turns[BLOCK], level[BLOCK];
    double filter_hz;
    float filter[GAINS], audio_filters[SC_TONE_TILTS][GAINS];
    float tone_filter[GAINS], half_cotangent[GAINS];
};

sc_fm_detector *sc_fm_detector_create(sc_transforms *transforms, sc_error *error)
{
    sc_fm_detector *detector = sc_allocate(1, sizeof *detector, error);
    if (!detector)
        return NULL;
    detector->transforms = transforms;
    detector->bank = sc_matched_filters_create(transforms, error);
    if (!detector->bank) {
        free(detector);
        return NULL;
    }
    for (int bin = 1; bin < GAINS; bin++) {
        const double hz = bin * SC_BLOCK_BIN_HZ;
        // The low edge keeps an access tone out.
        const double band = sc_response_edge(hz, 400, 260) * sc_response_edge(hz, 3400, 4200);
        for (int tilt = 0; tilt < SC_TONE_TILTS; tilt++)
            detector->audio_filters[tilt][bin] =
                (float)(band *
                        pow(fmin(hz, HIGHEST_TONE_HZ) / REFERENCE_HZ, sc_tone_tilt_exponent(tilt)) /
                        BLOCK);
        detector->tone_filter[bin] =
            (float)(sc_response_edge(hz, 1000, 600) * sc_response_edge(hz, 2400, 2900) / BLOCK);
        detector->half_cotangent[bin] = (float)(0.5 / tan(M_PI * bin / BLOCK));
    }
    sc_fm_detector_reset(detector);
    return detector;
}

void sc_fm_detector_destroy(sc_fm_detector *detector)
{
    if (detector)
        sc_matched_filters_destroy(detector->bank);
    free(detector);
}

void sc_fm_detector_reset(sc_fm_detector *detector)
{
    memset(detector->scores, 0, sizeof detector->scores);
    detector->blocks_scored = 0;
    detector->depth = (sc_tone_depth){sc_tone_rung(USUAL_DEVIATION_HZ), 0};
}

static void filter(sc_fm_detector *detector, float *re, float *im, const float *gains)
{
    sc_transform(detector->transforms, re, im, BLOCK);
    sc_block_shape(re, im, gains);
    sc_transform_back(detector->transforms, re, im, BLOCK);
}

static SC_MULTIVERSION(float, mean_power, (const sc_window *block), (block))
{
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int n = 0; n < BLOCK; n++)
        sum += block->i[n] * block->i[n] + block->q[n] * block->q[n];
    return sum / BLOCK;
}

/// Brings the block to 0 Hz, filters it, and gives its signal a power of 1. Returns the noise's
/// power in 1 Hz.
static double prepare(sc_fm_detector *detector, const sc_window *window, const sc_fm_signal *signal,
                      double filter_hz)
{
    sc_window *block = &detector->block;
    const bool swung = signal->access_tone.hz > 0;
    if (swung)
        sc_access_tone_turns(&signal->access_tone, 1, detector->turns, BLOCK);
    sc_window_mix(window, signal->carrier, swung ? detector->turns : NULL, BLOCK, block);
    for (int bin = 0; filter_hz != detector->filter_hz && bin < GAINS; bin++)
        detector->filter[bin] =
            (float)sc_response_edge(bin * SC_BLOCK_BIN_HZ, filter_hz - FILTER_EDGE_HZ / 2,
                                    filter_hz + FILTER_EDGE_HZ / 2) /
            BLOCK;
    detector->filter_hz = filter_hz;
    filter(detector, block->i, block->q, detector->filter);
    // The block may be louder than the window, as when a transmission ends.
    const double power =
        fmax(fmax(signal->power, mean_power(block) - 2 * filter_hz * signal->noise),
             1000 * signal->noise);
    const float scale = (float)(1 / sqrt(power));
    for (int n = 0; n < BLOCK; n++) {
        block->i[n] *= scale;
        block->q[n] *= scale;
    }
    return signal->noise / power;
}

static void choose_depth(sc_fm_detector *detector, sc_fm_choices choices)
{
    const sc_tone_depth was = detector->depth;
    float best = -INFINITY;
    for (int rung = 0; rung < SC_TONE_RUNGS; rung++)
        for (int tilt = 0; tilt < SC_TONE_TILTS; tilt++) {
            if ((choices.deviation_hz > 0 && rung != sc_tone_rung(choices.deviation_hz)) ||
                (choices.emphasis == SC_EMPHASIS_ON && tilt != 0) ||
                (choices.emphasis == SC_EMPHASIS_OFF && tilt != SC_TONE_TILTS - 1))
                continue;
            // Where the evidence cannot tell, as on a leader, the choice stands.
            const float score = detector->scores[rung][tilt] + (float)(rung == was.rung) +
                                2.0f * (float)(tilt == was.tilt);
            if (score > best) {
                best = score;
                detector->depth = (sc_tone_depth){rung, tilt};
            }
        }
}

static SC_MULTIVERSION(bool, would_click, (const sc_window *block), (block))
{
    const float near = NEAR_ORIGIN * mean_power(block);
    int count = 0;
    for (int n = SC_WINDOW_MARGIN; n < BLOCK - SC_WINDOW_MARGIN; n++)
        count += block->i[n] * block->i[n] + block->q[n] * block->q[n] < near;
    return count > 1;
}

/// A mean under a triangle, of the frames that lie from `skip` to `reach` away.
static void smooth(const sc_tone_phasors *in, int skip, int reach, sc_tone_phasors *out)
{
    for (int n = 0; n < SC_TONE_FRAMES; n++) {
        float re = 0, im = 0, sum = 0;
        for (int k = sc_max(n - reach, 0); k <= sc_min(n + reach, SC_TONE_FRAMES - 1); k++) {
            const float weight = abs(k - n) < skip ? 0 : (float)(reach + 1 - abs(k - n));
            re += weight * in->re[k];
            im += weight * in->im[k];
            sum += weight;
        }
        out->re[n] = re / sum;
        out->im[n] = im / sum;
    }
}

static void to_unit(sc_tone_phasors *phasors)
{
    for (int n = 0; n < SC_TONE_FRAMES; n++) {
        const float re = phasors->re[n] + 1e-9f, im = phasors->im[n];
        const float size = sqrtf(re * re + im * im) + 1e-18f;
        phasors->re[n] = re / size;
        phasors->im[n] = im / size;
    }
}

/// By cross-validation: the smoothing that best foretells each frame from those that do not
/// overlap it, in its phase alone or in all of it. A crystal wants a long one, and a synthesiser
/// that wanders, or a signal that flutters, a short one.
static int choose_reach(const sc_tone_phasors *carrier, int longest, bool phase_alone)
{
    static const int reaches[] = {3, 6, 10, 16, 48};
    int best_reach = 0;
    float best = INFINITY;
    for (size_t choice = 0; choice < SC_COUNT(reaches) && reaches[choice] <= longest; choice++) {
        sc_tone_phasors guess;
        smooth(carrier, 2, reaches[choice], &guess);
        if (phase_alone)
            to_unit(&guess);
        float sum = 0;
        for (int n = 0; n < SC_TONE_FRAMES; n++) {
            const float re = guess.re[n] - carrier->re[n], im = guess.im[n] - carrier->im[n];
            sum += re * re + im * im;
        }
        if (sum < best) {
            best = sum;
            best_reach = reaches[choice];
        }
    }
    return best_reach;
}

/// Gives the phases the carrier's level. That is smoothed on its own, since it is mostly steadier
/// than the phase, and the receiver would take its noise for fading.
static void add_level(const sc_tone_phasors *carrier, const sc_tone_phasors *phases,
                      sc_tone_phasors *out)
{
    sc_tone_phasors along = {0}, level;
    for (int n = 0; n < SC_TONE_FRAMES; n++)
        along.re[n] = carrier->re[n] * phases->re[n] + carrier->im[n] * phases->im[n];
    smooth(&along, 0, choose_reach(&along, SC_TONE_FRAMES, false), &level);
    for (int n = 0; n < SC_TONE_FRAMES; n++) {
        out->re[n] = phases->re[n] * fmaxf(level.re[n], 1e-3f);
        out->im[n] = phases->im[n] * fmaxf(level.re[n], 1e-3f);
    }
}

/// Expectation-maximisation: the carrier's phase and the modulation, each from the other. More
/// rounds gain nothing. Leaves the block with the carrier's phase taken off, and the modulation and
/// the level beside it.
static void estimate(sc_fm_detector *detector)
{
    sc_tone_phasors carrier, smoothed, phases;
    sc_matched_filters_match(detector->bank, detector->depth);
    sc_matched_filters_carrier(detector->bank, NULL, &carrier);
    const int reach = choose_reach(&carrier, LONGEST_PHASE_REACH, true);
    smooth(&carrier, 0, reach, &phases);
    to_unit(&phases);
    sc_matched_filters_carrier(detector->bank, &phases, &carrier);
    smooth(&carrier, 0, reach, &phases);
    to_unit(&phases);
    add_level(&carrier, &phases, &smoothed);
    sc_matched_filters_modulation(detector->bank, &phases, detector->turns);
    for (int hop = 0; hop <= SC_TONE_FRAMES; hop++) {
        const int from = sc_max(hop - 1, 0), to = sc_min(hop, SC_TONE_FRAMES - 1);
        const float re = smoothed.re[from], re_step = (smoothed.re[to] - re) / SC_TONE_HOP;
        const float im = smoothed.im[from], im_step = (smoothed.im[to] - im) / SC_TONE_HOP;
        float *i = detector->block.i + hop * SC_TONE_HOP,
              *q = detector->block.q + hop * SC_TONE_HOP;
#pragma omp simd
        for (int n = 0; n < SC_TONE_HOP; n++) {
            const float c = re + re_step * (float)n, s = im + im_step * (float)n;
            const float level = sqrtf(c * c + s * s) + 1e-9f, was = i[n];
            i[n] = (was * c + q[n] * s) / level;
            q[n] = (q[n] * c - was * s) / level;
            detector->level[hop * SC_TONE_HOP + n] = level;
        }
    }
}

/// What the modulation leaves unexplained, in turns, goes to the spare's real part. Returns the
/// mean amplitude that it explains.
static SC_MULTIVERSION(float, take_remainder, (sc_fm_detector * detector), (detector))
{
    float along = 0;
#pragma omp simd reduction(+ : along)
    for (int n = 0; n < BLOCK; n++) {
        const float c = sc_cos_turns(detector->turns[n]), s = sc_sin_turns(detector->turns[n]);
        const float i = detector->block.i[n], q = detector->block.q[n];
        along += i * c + q * s;
        detector->spare.i[n] = (q * c - i * s) * (float)(0.5 / M_PI);
    }
    return along / BLOCK;
}

/// Gradient ascent on the likelihood, within the band of the tones. A frame holds one pitch, so at
/// a step in a deep modulation its estimate is out by radians, and the remainder is not linear.
static void refine(sc_fm_detector *detector)
{
    float *re = detector->spare.i, *im = detector->spare.q;
    for (int round = 0; round < REFINING_ROUNDS; round++) {
        memset(im, 0, BLOCK * sizeof *im);
        filter(detector, re, im, detector->tone_filter);
#pragma omp simd
        for (int n = 0; n < BLOCK; n++)
            detector->turns[n] +=
                OVER_RELAXATION * re[n] / (detector->level[n] > 1 ? detector->level[n] : 1);
        take_remainder(detector);
    }
}

/// Leaves the audio's spectrum in the spare, or one with the same real part. Returns false if the
/// tone does not fit.
///
/// The estimate is added to the remainder, and not used alone: the sum is linear in the signal,
/// with white noise, which is what the receiver's own estimates expect. In a fade it is quieter,
/// not noisier. For the same reason a tilt is taken from the estimate alone.
static bool detect_coherently(sc_fm_detector *detector, double noise, bool regardless)
{
    estimate(detector);
    float *re = detector->spare.i, *im = detector->spare.q;
    const float along = take_remainder(detector);
    if (!regardless && along * along < LEAST_FIT)
        return false;
    const double index = sc_tone_deviation_hz(detector->depth.rung) / REFERENCE_HZ;
    if (index * index > LEAST_REFINED_HZ * noise)
        refine(detector);
    // The two are real, so one transform holds both, and multiplying by -j brings the second round.
    for (int n = 0; n < BLOCK; n++)
        im[n] = detector->level[n] * detector->turns[n];
    sc_transform(detector->transforms, re, im, BLOCK);
    const float *flat = detector->audio_filters[0],
                *tilted = detector->audio_filters[detector->depth.tilt];
    for (int bin = 0; bin < BLOCK; bin++) {
        const int away = sc_min(bin, BLOCK - bin);
        const float was = re[bin];
        re[bin] = was * flat[away] + im[bin] * tilted[away];
        im[bin] = im[bin] * flat[away] - was * tilted[away];
    }
    return true;
}

/// Leaves the audio's spectrum in the spare.
static void discriminate(sc_fm_detector *detector, const sc_window *block)
{
    float *re = detector->spare.i, *im = detector->spare.q;
    re[0] = 0;
    sc_discriminate(block->i + 1, block->q + 1, re + 1, BLOCK - 1);
    memset(im, 0, BLOCK * sizeof *im);
    sc_transform(detector->transforms, re, im, BLOCK);
    // A running sum multiplies by 1 / (1 - exp(-jw)), which is 1/2 - j cot(w / 2) / 2.
    for (int bin = 0; bin < BLOCK; bin++) {
        const float turn =
            bin < GAINS ? -detector->half_cotangent[bin] : detector->half_cotangent[BLOCK - bin];
        const float was = re[bin];
        re[bin] = was / 2 - im[bin] * turn;
        im[bin] = im[bin] / 2 + was * turn;
    }
    sc_block_shape(re, im, detector->audio_filters[detector->depth.tilt]);
}

static double filter_for(const sc_fm_detector *detector, bool tone)
{
    if (!tone)
        return SPEECH_FILTER_HZ;
    const double widest_hz = SC_CHANNEL_EDGE_HZ + FILTER_EDGE_HZ / 2;
    return detector->blocks_scored < SETTLING_BLOCKS
               ? widest_hz
               : fmin(sc_tone_deviation_hz(detector->depth.rung) * HIGHEST_TONE_HZ / REFERENCE_HZ +
                          CARSON_MARGIN * HIGHEST_TONE_HZ,
                      widest_hz);
}

sc_fm_outcome sc_fm_detector_run(sc_fm_detector *detector, const sc_window *window,
                                 const sc_fm_signal *signal, sc_fm_choices choices, float *audio)
{
    const bool tone = signal->heard >= SC_HEARD_TONE;
    const double filter_hz =
        fmin(filter_for(detector, tone), signal->clear_hz - FILTER_EDGE_HZ / 2);
    const double noise = prepare(detector, window, signal, filter_hz);
    bool coherent = choices.method == SC_DETECT_COHERENT ||
                    (choices.method == SC_DETECT_AUTO && tone && would_click(&detector->block));
    const int stride = detector->blocks_scored < SETTLING_BLOCKS ? 3 : 13;
    if (tone || coherent)
        sc_matched_filters_load(detector->bank, &detector->block, noise, coherent ? 1 : stride);
    if (tone && signal->has_line) {
        for (int rung = 0; rung < SC_TONE_RUNGS; rung++)
            for (int tilt = 0; tilt < SC_TONE_TILTS; tilt++)
                detector->scores[rung][tilt] *= DEPTH_MEMORY;
        sc_matched_filters_score(detector->bank, stride, detector->scores);
        detector->blocks_scored += detector->blocks_scored < SETTLING_BLOCKS;
    }
    choose_depth(detector, choices);
    if (coherent) {
        const bool below_threshold = 2 * filter_hz * noise * THRESHOLD_RATIO > 1;
        coherent = detect_coherently(detector, noise,
                                     below_threshold || choices.method == SC_DETECT_COHERENT);
        if (!coherent)
            prepare(detector, window, signal, filter_hz);
    }
    if (!coherent)
        discriminate(detector, &detector->block);
    sc_transform_back(detector->transforms, detector->spare.i, detector->spare.q, BLOCK);
    memcpy(audio, detector->spare.i, BLOCK * sizeof *audio);
    return (sc_fm_outcome){coherent, detector->depth.tilt < SC_TONE_TILTS - 1,
                           detector->blocks_scored || choices.deviation_hz > 0
                               ? sc_tone_deviation_hz(detector->depth.rung)
                               : NAN};
}
