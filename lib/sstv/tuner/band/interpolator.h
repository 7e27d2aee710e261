// SPDX-License-Identifier: GPL-3.0-or-later
// A polyphase low-pass filter, which gives a signal's value between its samples.
#pragma once

#include "base/error.h"

typedef struct sc_interpolator sc_interpolator;

/// The edges of the filter are fractions of the input's rate.
sc_interpolator *sc_interpolator_create(double pass, double stop, sc_error *error);
void sc_interpolator_destroy(sc_interpolator *interpolator);

/// How many inputs may be read on each side of an output's place.
int sc_interpolator_reach(const sc_interpolator *interpolator);

/// Output n is taken at in[start + n * step]. `start` is not negative.
void sc_interpolate(const sc_interpolator *interpolator, const float *in, double start, double step,
                    float *out, size_t count);
