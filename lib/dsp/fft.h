// SPDX-License-Identifier: GPL-3.0-or-later
// The fast Fourier transform, on separate real and imaginary parts. FFTW is not used because its
// planner is global state, which GNU Radio guards with a lock of its own.
#pragma once

#include "base/error.h"

typedef struct sc_fft sc_fft;

/// `size` is a power of two.
sc_fft *sc_fft_create(int size, sc_error *error);
void sc_fft_destroy(sc_fft *fft);

/// In place, with the bins in their natural order.
void sc_fft_forward(sc_fft *fft, float *re, float *im);

/// Gives back what was transformed, times the size.
static inline void sc_fft_inverse(sc_fft *fft, float *re, float *im)
{
    sc_fft_forward(fft, im, re); // NOLINT(readability-suspicious-call-argument)
}
