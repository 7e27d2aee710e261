// SPDX-License-Identifier: GPL-3.0-or-later
// One pass of Stockham's self-sorting FFT in radix 4, on separate real and imaginary parts.
#pragma once

#include "kernels/support/kernel.h"

typedef struct {
    float *re, *im;
} sc_fft_points;

/// Takes 4 * quarter * stride points to another array. `quarter` is a power of two, and `stride`
/// of four. The twiddles are `quarter` each of the real and imaginary parts of w, w^2 and w^3.
SC_KERNEL(void, sc_fft_pass, sc_fft_points in, sc_fft_points out, const float *twiddles,
          int quarter, int stride);
