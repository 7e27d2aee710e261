// SPDX-License-Identifier: GPL-3.0-or-later
// What a television receiver does to every line in order to find its sync and its burst.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

/// Copies samples, times `gain`. NaN, and what is too large to be a signal, becomes 0.
SC_KERNEL(void, sc_copy_finite, const float *in, float gain, float *out, size_t count);

/// The mean of in[n] under the window (1 - x^2)^2, where x = start + n * step, and is over -1.
/// `count` is a multiple of 8 that takes x up to 1 or beyond.
SC_KERNEL(float, sc_bell_mean, const float *in, float start, float step, size_t count);

/// sums[k] is the dot product of `in` with the k-th of four rows of `count` taps, a multiple of 8.
SC_KERNEL(void, sc_dot_four, const float *in, const float *taps, float *sums, size_t count);

SC_KERNEL(void, sc_fill, float *out, float value, size_t count);
