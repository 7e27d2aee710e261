// SPDX-License-Identifier: GPL-3.0-or-later
// A streaming real filter with any smooth frequency response.
#pragma once

#include "base/error.h"

typedef struct {
    double gain;
    double phase_rad;
} sc_response;

/// Asked for frequencies from 0 to half the sample rate.
typedef sc_response (*sc_response_fn)(double hz, const void *context);

/// Falls from 1 at pass_hz to 0 at stop_hz, which may be the lower of the two.
double sc_response_edge(double hz, double pass_hz, double stop_hz);

/// (1 + j zero) / (1 + j pole), the form of every emphasis network.
sc_response sc_response_shelf(double zero, double pole);

typedef struct sc_shaped_fir sc_shaped_fir;

/// detail_hz is the width of the response's narrowest edge, and sets the filter's length.
sc_shaped_fir *sc_shaped_fir_create(sc_response_fn response, const void *context, double rate_hz,
                                    double detail_hz, sc_error *error);
void sc_shaped_fir_destroy(sc_shaped_fir *fir);

/// A `detail_hz` that is as fine or finer, and gives a length at which the filter runs fastest.
double sc_shaped_fir_quick_hz(double rate_hz, double detail_hz);

/// In samples, over and above the response's own phase.
size_t sc_shaped_fir_delay(const sc_shaped_fir *fir);

/// `out` may be `in`. The output does not depend on how the input is cut.
void sc_shaped_fir_run(sc_shaped_fir *fir, const float *in, float *out, size_t count);

/// Filters a piece that has no past. `in` has the delay's samples on either side of its `count`,
/// and room for SC_CONVOLVE_SLACK more.
void sc_shaped_fir_run_alone(const sc_shaped_fir *fir, const float *in, float *out, size_t count);
