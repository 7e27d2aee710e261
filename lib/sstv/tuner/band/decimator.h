// SPDX-License-Identifier: GPL-3.0-or-later
// A frequency-translating FIR filter that keeps one complex sample in so many.
#pragma once

#include "base/error.h"

typedef struct sc_decimator sc_decimator;

/// Frequencies are fractions of the input's rate. What lies within `pass` of the centre is kept,
/// and nothing folds into it. A factor of 1 only translates.
sc_decimator *sc_decimator_create(int factor, double pass, sc_error *error);
void sc_decimator_destroy(sc_decimator *decimator);

void sc_decimator_tune(sc_decimator *decimator, double centre);

/// How many inputs are read on each side of an output's place.
int sc_decimator_reach(const sc_decimator *decimator);

/// Output n is taken at input n * factor, and its parts are written `spacing` floats apart. The
/// oscillator stands at `turns` at input 0.
void sc_decimator_run(const sc_decimator *decimator, const float *in, double turns, float *i,
                      float *q, size_t spacing, size_t count);
