// SPDX-License-Identifier: GPL-3.0-or-later
// Work on a complex signal whose real and imaginary parts lie in two arrays.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

/// Turns sample i by (turns + bend * i) * i, which must stay under a million. May work in place.
SC_KERNEL(void, sc_mix_chirp, const float *in_re, const float *in_im, float turns, float bend,
          float *re, float *im, int count);

/// The sum of sample i + lag times the conjugate of sample i, over `count` of i.
SC_KERNEL(void, sc_autocorrelate, const float *re, const float *im, int count, int lag,
          float sum[2]);

enum { SC_BETWEEN_POINTS = 8, SC_BETWEEN_PHASES = 512 };

/// Output i mixes SC_BETWEEN_POINTS samples from number at[i] / SC_BETWEEN_PHASES, by the row of
/// `weights` that the remainder picks. `count` is a multiple of SC_BETWEEN_POINTS.
SC_KERNEL(void, sc_read_between, const float *weights, const float *in_re, const float *in_im,
          const unsigned *at, float *re, float *im, int count);

/// Sums each four samples, and their energy, and turns the sum by the phasor `turn`.
SC_KERNEL(void, sc_sum_fours, const float *re, const float *im, const float turn[2], float *sum_re,
          float *sum_im, float *energy, size_t count);
