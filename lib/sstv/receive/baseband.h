// SPDX-License-Identifier: GPL-3.0-or-later
// The history of the baseband, which every step of the receiver reads.
// Times are in samples since the stream began. Outside what is held, the signal is silent.
#pragma once

#include "base/error.h"
#include "sstv/receive/baseband_block.h"

#include <stdint.h>

typedef struct {
    float *re, *im;
    int64_t first, end;
    int64_t capacity;
    bool mirrored;  ///< it is read with its spectrum turned over about the centre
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
void sc_baseband_append(sc_baseband *signal, const sc_baseband_block *block, int64_t keep_from);

/// The same samples, to be read until the next is appended, and not to be destroyed.
static inline sc_baseband sc_baseband_view(const sc_baseband *signal, bool mirrored)
{
    sc_baseband view = *signal;
    view.mirrored = mirrored;
    return view;
}

/// A copy of the samples from `start` to `end`, or of those that there are, to be worked on in
/// place. NULL if there is no memory.
sc_baseband *sc_baseband_excerpt(const sc_baseband *signal, int64_t start, int64_t end);

void sc_baseband_copy(const sc_baseband *signal, int64_t start, int count, float *re, float *im);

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
    const float noise_gain = (float)(SC_BASEBAND_RATE_HZ / SC_NOISE_BAND_HZ);
    return (re * re + im * im) / (noise_gain * energy + 1e-30f);
}
