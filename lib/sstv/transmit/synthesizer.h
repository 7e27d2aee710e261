// SPDX-License-Identifier: GPL-3.0-or-later
// Turns a succession of tones into phase-continuous audio that stays between 200 and 3600 Hz.
// Nothing is rounded to whole samples, and the filter's delay is taken out.
#pragma once

#include "sstv/mode.h"

#define SC_SYNTHESIZER_LONGEST_SPAN_MS 400

typedef struct sc_synthesizer sc_synthesizer;

/// An `analytic` sample is two floats, I and Q. Its I is the ordinary audio.
sc_synthesizer *sc_synthesizer_create(double rate_hz, bool analytic, sc_error *error);
void sc_synthesizer_destroy(sc_synthesizer *synthesizer);

/// Spreads `count` values evenly over a span of time. They are in the unit of the band's levels.
/// Call it only when the last read came up short.
void sc_synthesizer_add(sc_synthesizer *synthesizer, const sc_sstv_band *band, const float *values,
                        int count, double ms);

/// Returns the number of samples given. The last few milliseconds wait for what follows them.
size_t sc_synthesizer_read(sc_synthesizer *synthesizer, float amplitude, float *samples,
                           size_t count);

/// The length of what has been added and not yet read.
double sc_synthesizer_backlog_s(const sc_synthesizer *synthesizer);

/// Nothing more will be added. The signal fades out at the end of its backlog, or `at_once`.
void sc_synthesizer_close(sc_synthesizer *synthesizer, bool at_once);

/// Drops the backlog. What is added next fades in.
void sc_synthesizer_reset(sc_synthesizer *synthesizer);
