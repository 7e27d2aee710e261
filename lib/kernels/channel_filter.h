// SPDX-License-Identifier: GPL-3.0-or-later
// The two filters that cut a narrow channel from a wide band. VOLK has dot products for them, but
// it costs a call for each output, and in 2.5 the one with real taps faults on unaligned samples.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

/// out[n] is the dot product of `length` complex taps with the samples from in[n * stride]. The
/// taps come as their real parts and their imaginary parts, with each value twice over. `length`
/// is a multiple of 8.
SC_KERNEL(void, sc_decimate_complex, const float *in, size_t stride, const float *taps_re,
          const float *taps_im, size_t length, float *out, size_t count);

enum { SC_INTERPOLATION_ROWS = 512 };

/// Output n is taken at start + n * step, which is not negative. Its whole part is the first input,
/// and its fraction picks the nearest of SC_INTERPOLATION_ROWS rows of taps. `length` is a multiple
/// of 16.
SC_KERNEL(void, sc_interpolate_rows, const float *in, double start, double step, const float *taps,
          size_t length, float *out, size_t count);
