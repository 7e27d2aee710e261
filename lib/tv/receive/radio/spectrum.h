// SPDX-License-Identifier: GPL-3.0-or-later
// A mean power spectrum, by Welch's method, with bins some tens of kilohertz wide.
#pragma once

#include "base/error.h"

typedef struct sc_tv_spectrum sc_tv_spectrum;

sc_tv_spectrum *sc_tv_spectrum_create(double rate_hz, sc_error *error);
void sc_tv_spectrum_destroy(sc_tv_spectrum *spectrum);
void sc_tv_spectrum_clear(sc_tv_spectrum *spectrum);

/// Adds up to `most` segments, spread over `count` samples of one float each, or of two.
void sc_tv_spectrum_add(sc_tv_spectrum *spectrum, const float *samples, size_t floats, size_t count,
                        size_t most);

/// Frequencies wrap round at half the sample rate.
float sc_tv_spectrum_power(const sc_tv_spectrum *spectrum, double hz);

typedef struct {
    double hz;
    float power;      ///< the square of its amplitude
    float prominence; ///< its power over the median of its surroundings
} sc_tv_peak;

/// The strongest bin in a range, placed by its neighbours.
sc_tv_peak sc_tv_spectrum_peak(const sc_tv_spectrum *spectrum, double from_hz, double to_hz);

/// Sets a range to 0, so that the next peak is another.
void sc_tv_spectrum_erase(sc_tv_spectrum *spectrum, double from_hz, double to_hz);
