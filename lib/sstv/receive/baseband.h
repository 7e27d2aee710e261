// SPDX-License-Identifier: GPL-3.0-or-later
// The recent signal as complex samples about SC_CENTRE_HZ, rebuilt from the discriminated stream.
// Times are in samples since the stream began. Outside what is held, the signal is silent.
#pragma once

#include "base/error.h"
#include "sstv/receive/discriminated.h"

#include <stdint.h>

typedef struct {
    float *re, *im;
    int64_t first, end;
    int64_t capacity;
    uint32_t phase;
    float *weights; ///< for interpolation
} sc_baseband;

typedef struct {
    double re, im;
} sc_complex;

/// Where to take samples: number i is at start + (step + bend * i) * i.
typedef struct {
    double start, step, bend;
    double spin; ///< each is also turned on from the one before by so many turns
} sc_sweep;

/// The longest span that sc_baseband_mix() and sc_baseband_sweep() take.
enum { SC_MAX_SPAN = 512 * SC_MS };

sc_baseband *sc_baseband_create(double capacity_s, sc_error *error);
void sc_baseband_destroy(sc_baseband *signal);

/// What came before sample `keep_from` may be forgotten; so may anything beyond the capacity.
void sc_baseband_append(sc_baseband *signal, const sc_discriminated *block, int64_t keep_from);

/// Copies samples, moving the tone at `hz` to 0 Hz with its phase kept at the first of them.
void sc_baseband_mix(const sc_baseband *signal, int64_t start, int count, double hz, float *re,
                     float *im);

/// The same between the samples.
void sc_baseband_sweep(const sc_baseband *signal, sc_sweep sweep, int count, double hz, float *re,
                       float *im);

/// The energy of one tone in a span, where noise of the span's power would give 1.
double sc_baseband_tone(const sc_baseband *signal, double start, int count, double hz);

double sc_baseband_amplitude(const sc_baseband *signal, double start, int count);

/// The frequency of a steady tone that lies within about 100 Hz of `hz`.
double sc_baseband_tune(const sc_baseband *signal, double start, int count, double hz);

/// The sum of sample i + lag times the conjugate of sample i, over `count` of i.
sc_complex sc_lag_product(const float *re, const float *im, int count, int lag);

/// A tone's energy in a span over the span's own, scaled so that noise gives 1.
static inline float sc_tone_strength(float re, float im, float energy)
{
    const float noise_gain = (float)(SC_DISCRIMINATED_RATE_HZ / SC_NOISE_BAND_HZ);
    return (re * re + im * im) / (noise_gain * energy + 1e-30f);
}
