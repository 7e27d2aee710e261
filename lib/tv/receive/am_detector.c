// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/am_detector.h"

#include "base/simd.h"
#include "dsp/oscillator.h"
#include "dsp/shaped_fir.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

#define PULL_HZ 300e3
#define PIECE_US 0.75 // short enough to see twice that without ambiguity

// The loop's corrections, as parts of the error in one block.
#define PHASE_GAIN 0.4
#define FREQUENCY_GAIN 0.06
#define SEARCH_GAIN 0.15
#define IN_LOCK 0.6           // the mean cosine of the phase error
#define IMPULSE_LEVEL (-1.2f) // of the carrier's mean

enum { MEAN_BLOCKS = 16 };

struct sc_am_detector {
    double rate_hz;
    double vestige_hz;
    size_t block;
    double turns; // the carrier's phase at the start of the next block
    double turns_per_sample;
    double coherence;
    float mean;
    int blocks; // in that mean
    sc_shaped_fir *slope;
    float *cosine, *sine;
    float *late_i; // waits for the slope filter
};

// Doubling the upper sideband and dropping the lower is the same as adding q, a quarter turn on.
static sc_response slope_response(double hz, const void *context)
{
    const sc_am_detector *detector = context;
    const double from_end_hz = fmin(hz, detector->rate_hz / 2 - hz);
    return (sc_response){sin(M_PI / 2 * fmin(from_end_hz / detector->vestige_hz, 1)), M_PI / 2};
}

sc_am_detector *sc_am_detector_create(double vestige_hz, double rate_hz, size_t block,
                                      sc_error *error)
{
    sc_am_detector *detector = sc_allocate(1, sizeof *detector, error);
    if (!detector)
        return NULL;
    *detector = (sc_am_detector){.rate_hz = rate_hz, .vestige_hz = vestige_hz, .block = block};
    detector->slope =
        sc_shaped_fir_create(slope_response, detector, rate_hz, 2 * vestige_hz, error);
    if (detector->slope)
        detector->late_i =
            sc_allocate(block + sc_shaped_fir_delay(detector->slope), sizeof(float), error);
    detector->cosine = sc_allocate(block, sizeof(float), error);
    detector->sine = sc_allocate(block, sizeof(float), error);
    if (!detector->late_i || !detector->cosine || !detector->sine) {
        sc_am_detector_destroy(detector);
        return NULL;
    }
    return detector;
}

void sc_am_detector_destroy(sc_am_detector *detector)
{
    if (!detector)
        return;
    sc_shaped_fir_destroy(detector->slope);
    free(detector->late_i);
    free(detector->cosine);
    free(detector->sine);
    free(detector);
}

SC_VECTORISED static double complex turn_back(const sc_am_detector *detector, float *i, float *q)
{
    const float *cosine = detector->cosine, *sine = detector->sine;
    float i_sum = 0, q_sum = 0;
#pragma omp simd reduction(+ : i_sum, q_sum)
    for (size_t n = 0; n < detector->block; n++) {
        const float turned = i[n] * cosine[n] + q[n] * sine[n];
        q[n] = q[n] * cosine[n] - i[n] * sine[n];
        i[n] = turned;
        i_sum += i[n];
        q_sum += q[n];
    }
    return i_sum + I * q_sum;
}

// How fast what is left of the carrier still turns, from the phase gained between short pieces.
static double frequency_error(const sc_am_detector *detector, const float *i, const float *q)
{
    const size_t piece = (size_t)(PIECE_US * 1e-6 * detector->rate_hz);
    double complex gained = 0, before = 0;
    for (size_t first = 0; first + piece <= detector->block; first += piece) {
        double complex sum = 0;
        for (size_t n = first; n < first + piece; n++)
            sum += i[n] + I * q[n];
        gained += sum * conj(before);
        before = sum;
    }
    return carg(gained) / (2 * M_PI * (double)piece);
}

// Near the carrier both sidebands are whole, so the picture does not disturb its mean phase.
static void follow_carrier(sc_am_detector *detector, double complex sum, const float *i,
                           const float *q)
{
    const double block = (double)detector->block;
    const double error = carg(sum) / (2 * M_PI);
    detector->turns += block * detector->turns_per_sample + PHASE_GAIN * error;
    detector->turns -= floor(detector->turns);
    detector->turns_per_sample += FREQUENCY_GAIN * error / block;
    detector->coherence += (cos(2 * M_PI * error) - detector->coherence) / MEAN_BLOCKS;
    if (detector->coherence < IN_LOCK)
        detector->turns_per_sample += SEARCH_GAIN * frequency_error(detector, i, q);
    const double pull = PULL_HZ / detector->rate_hz;
    detector->turns_per_sample = fmin(fmax(detector->turns_per_sample, -pull), pull);

    detector->blocks += detector->blocks < MEAN_BLOCKS;
    detector->mean += ((float)(cabs(sum) / block) - detector->mean) / (float)detector->blocks;
}

// The carrier never reverses, so a sample that seems to is an impulse: the one before stands in.
SC_VECTORISED static void blank_impulses(const float *i, float least, float *restrict out,
                                         size_t count)
{
    out[0] = i[0] < least ? out[-1] : i[0];
    for (size_t n = 1; n < count; n++) {
        const float before = i[n - 1];
        out[n] = i[n] < least ? before : i[n];
    }
}

void sc_am_detector_run(sc_am_detector *detector, float *i, float *q, float *video)
{
    const size_t block = detector->block, delay = sc_shaped_fir_delay(detector->slope);
    sc_oscillate(detector->turns, detector->turns_per_sample, detector->cosine, detector->sine,
                 block);
    follow_carrier(detector, turn_back(detector, i, q), i, q);

    blank_impulses(i, IMPULSE_LEVEL * detector->mean, detector->late_i + delay, block);
    memcpy(i, detector->late_i + delay, block * sizeof(float));
    sc_shaped_fir_run(detector->slope, q, video, block);
    volk_32f_x2_add_32f(video, video, detector->late_i, (unsigned)block);
    memmove(detector->late_i, detector->late_i + block, delay * sizeof(float));
}

float sc_am_detector_mean(const sc_am_detector *detector)
{
    return detector->mean;
}
