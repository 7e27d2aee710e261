// SPDX-License-Identifier: GPL-3.0-or-later
// Filters and resamples a row at a fixed ratio, from a start that may differ for every row.
#pragma once

#include "dsp/lanes.h"
#include "kernels/resample_row.h"

typedef struct sc_row_resampler sc_row_resampler;

/// Outputs lie `step` inputs apart. The filter is a sinc that cuts off at `cutoff` cycles an input,
/// in a Lanczos window that takes in the inputs up to `reach` away.
sc_row_resampler *sc_row_resampler_create(double step, double cutoff, double reach,
                                          sc_error *error);
void sc_row_resampler_destroy(sc_row_resampler *resampler);

/// How many inputs may be read before the first output's place and after the last one's.
size_t sc_row_resampler_margin(const sc_row_resampler *resampler);

/// Output i is taken at in[start + i * step]. `out` must have room for `count` rounded up to
/// SC_ROW_GROUP.
void sc_row_resampler_run(const sc_row_resampler *resampler, double start, const float *in,
                          float *out, size_t count);

/// The same for two rows, in less time than two calls.
void sc_row_resampler_run_pair(const sc_row_resampler *resampler, double start,
                               const float *const in[2], float *const out[2], size_t count);

/// For a kernel that resamples as part of its work.
sc_row_pass sc_row_resampler_pass(const sc_row_resampler *resampler, double start);
