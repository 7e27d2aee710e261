// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/am_detector.h"

#include "dsp/shaped_fir.h"
#include "kernels/convolve.h"
#include "kernels/tv_radio.h"
#include "tv/receive/radio/carrier_loop.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define IMPULSE_LEVEL (-1.2f) // of the carrier's mean. It never reverses, so this is an impulse
#define FLAT_PART 0.85        // of a radio's band
#define NARROWEST_VESTIGE_HZ 0.25e6

// How far the phase is averaged, in pieces either side. 0 leaves it to the loop.
enum { REACH = 9, WIDTHS = 4, TRIAL_BLOCKS = 15, TRIAL_MEMORY = 32 };
static const int widths[WIDTHS] = {0, REACH, 3, 1};

#define HARMLESS_RAD 0.12f // costs under 1 % of the amplitude
#define CLEARLY_LESS 0.75f // a shorter average brings noise and distortion, so it must earn them

struct sc_am_detector {
    sc_tv_carrier_loop loop;
    double vestige_hz;
    bool both_sidebands;
    float sign;
    sc_shaped_fir *slope;
    size_t past;        // samples kept before the block
    float *baseband[2]; // I and Q from the loop
    float *steady[2];   // and after following the phase: twice the slope's delay, then a block
    float *blanked;     // a block of I, without its impulses
    int width, until_trial, trials;
    float errors[WIDTHS]; // mean squares of Q
};

// Doubling the upper sideband and dropping the lower is the same as adding q, a quarter turn on.
static sc_response slope_response(double hz, const void *context)
{
    const sc_am_detector *detector = context;
    const double from_end_hz = fmin(hz, detector->loop.rate_hz / 2 - hz);
    return (sc_response){sin(M_PI / 2 * fmin(from_end_hz / detector->vestige_hz, 1)), M_PI / 2};
}

sc_am_detector *sc_am_detector_create(const sc_atv_tuning *tuning, double rate_hz, double edge_hz,
                                      size_t block, sc_error *error)
{
    sc_am_detector *detector = sc_allocate(1, sizeof *detector, error);
    if (!detector)
        return NULL;
    detector->loop = sc_tv_carrier_loop_start(tuning->carrier_hz, tuning->mirrored, rate_hz, block);
    sc_tv_carrier_loop_know_spike(&detector->loop, tuning->spike);
    detector->both_sidebands = tuning->both_sidebands;
    const double room_hz = FLAT_PART * edge_hz + detector->loop.centre * rate_hz;
    detector->vestige_hz = fmax(fmin(tuning->system->lower_hz, room_hz), NARROWEST_VESTIGE_HZ);
    detector->sign = tuning->system->white_level > tuning->system->sync_level ? 1 : -1;
    detector->slope =
        sc_shaped_fir_create(slope_response, detector, rate_hz, 2 * detector->vestige_hz, error);
    const size_t history = detector->slope ? 2 * sc_shaped_fir_delay(detector->slope) : 0;
    detector->past = (2 * REACH + 1) * detector->loop.piece + history;
    detector->blanked = sc_allocate(block, sizeof(float), error);
    bool made = detector->slope && detector->blanked;
    for (int plane = 0; plane < 2; plane++) {
        detector->baseband[plane] =
            sc_allocate(detector->past + block + SC_CONVOLVE_SLACK, sizeof(float), error);
        detector->steady[plane] =
            sc_allocate(history + block + SC_CONVOLVE_SLACK, sizeof(float), error);
        made = made && detector->baseband[plane] && detector->steady[plane];
    }
    if (made)
        return detector;
    sc_am_detector_destroy(detector);
    return NULL;
}

void sc_am_detector_destroy(sc_am_detector *detector)
{
    if (!detector)
        return;
    sc_shaped_fir_destroy(detector->slope);
    for (int plane = 0; plane < 2; plane++) {
        free(detector->baseband[plane]);
        free(detector->steady[plane]);
    }
    free(detector->blanked);
    free(detector);
}

// The means of short pieces of the baseband: REACH before the first that is used, and after the
// last.
typedef struct {
    size_t count;
    float re[SC_MOST_PIECES + 2 * REACH + 1], im[SC_MOST_PIECES + 2 * REACH + 1];
} pieces;

// The direction of the sum of a piece's neighbours, under a triangle, with `own` times itself.
static void direction(const pieces *all, size_t k, int width, float own, float *re, float *im)
{
    *re = own * all->re[REACH + k];
    *im = own * all->im[REACH + k];
    for (int away = 1; away <= width; away++) {
        const float weight = (float)(width + 1 - away);
        *re += weight * (all->re[REACH + k - away] + all->re[REACH + k + away]);
        *im += weight * (all->im[REACH + k - away] + all->im[REACH + k + away]);
    }
    const float scale = 1 / sqrtf(*re * *re + *im * *im + FLT_MIN);
    *re = width > 0 ? *re * scale : 1;
    *im = width > 0 ? *im * scale : 0;
}

// Cross-validation: each piece's phase is foretold from its neighbours alone.
static void choose_width(sc_am_detector *detector, const pieces *all)
{
    float errors[WIDTHS] = {0}, power = FLT_MIN;
    for (size_t k = 0; k < all->count; k++) {
        const float i = all->re[REACH + k], q = all->im[REACH + k];
        power += i * i + q * q;
        for (int w = 0; w < WIDTHS; w++) {
            float re, im;
            direction(all, k, widths[w], 0, &re, &im);
            errors[w] += (q * re - i * im) * (q * re - i * im);
        }
    }
    detector->trials += detector->trials < TRIAL_MEMORY;
    float to_beat = INFINITY;
    for (int w = 0; w < WIDTHS; w++) {
        detector->errors[w] += (errors[w] / power - detector->errors[w]) / (float)detector->trials;
        const float error = detector->errors[w] + HARMLESS_RAD * HARMLESS_RAD / 4;
        if (error < to_beat) {
            detector->width = widths[w];
            to_beat = CLEARLY_LESS * error;
        }
    }
}

// Gives `history` samples and then a block, from the middle of one piece to the middle of a later
// one.
static void follow_phase(sc_am_detector *detector, size_t history, const float *steady[2])
{
    const size_t piece = detector->loop.piece, block = detector->loop.block;
    const bool trial = detector->until_trial-- == 0;
    pieces all;
    all.count = block / piece;
    if (trial || detector->width > 0) {
        sc_tv_sum_pieces(detector->baseband[0] + history, piece, all.re, all.count + 2 * REACH + 1);
        sc_tv_sum_pieces(detector->baseband[1] + history, piece, all.im, all.count + 2 * REACH + 1);
    }
    if (trial) {
        detector->until_trial = TRIAL_BLOCKS - 1;
        choose_width(detector, &all);
    }

    const size_t first = history + REACH * piece + piece / 2;
    const float *const in[] = {detector->baseband[0] + first, detector->baseband[1] + first};
    float *const out[] = {detector->steady[0] + history, detector->steady[1] + history};
    for (int plane = 0; plane < 2; plane++) {
        memmove(detector->steady[plane], detector->steady[plane] + block, history * sizeof(float));
        // Should the phase be followed in the next block, that needs the end of this one.
        if (detector->width == 0)
            memcpy(out[plane] + block - history, in[plane] + block - history,
                   history * sizeof(float));
        steady[plane] = (detector->width == 0 ? in[plane] : out[plane]) - history;
    }
    if (detector->width == 0)
        return;
    float re[SC_MOST_PIECES + 1], im[SC_MOST_PIECES + 1];
    for (size_t k = 0; k <= all.count; k++)
        direction(&all, k, detector->width, (float)detector->width + 1, &re[k], &im[k]);
    sc_tv_follow_phasor(in, re, im, piece, out, all.count);
}

void sc_am_detector_run(sc_am_detector *detector, const float *radio, float *video)
{
    const size_t block = detector->loop.block, delay = sc_shaped_fir_delay(detector->slope);
    for (int plane = 0; plane < 2; plane++)
        memmove(detector->baseband[plane], detector->baseband[plane] + block,
                detector->past * sizeof(float));
    sc_tv_carrier_loop_run(&detector->loop, radio, detector->baseband[0] + detector->past,
                           detector->baseband[1] + detector->past);
    const float *steady[2];
    follow_phase(detector, 2 * delay, steady);
    // With both sidebands, Q has only noise, and the distortion of a phase that follows the video.
    if (detector->both_sidebands)
        memset(video, 0, block * sizeof *video);
    else
        sc_shaped_fir_run_alone(detector->slope, steady[1], video, block);
    sc_tv_add_blanked(steady[0] + delay, IMPULSE_LEVEL * detector->loop.mean, detector->sign, video,
                      block);
}

const float *sc_am_detector_baseband(sc_am_detector *detector, int plane)
{
    const float *latest = detector->baseband[plane] + detector->past;
    if (plane == 1)
        return latest;
    memset(detector->blanked, 0, detector->loop.block * sizeof(float));
    sc_tv_add_blanked(latest, IMPULSE_LEVEL * detector->loop.mean, 1, detector->blanked,
                      detector->loop.block);
    return detector->blanked;
}

void sc_am_detector_skip(sc_am_detector *detector)
{
    detector->loop.in_phase = false;
}

float sc_am_detector_mean(const sc_am_detector *detector)
{
    return detector->loop.mean;
}

double sc_am_detector_carrier_hz(const sc_am_detector *detector)
{
    return sc_tv_carrier_loop_hz(&detector->loop);
}
