// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

/// How the later half of a filter's taps mirrors the earlier.
typedef enum { SC_TAPS_OPPOSITE = -1, SC_TAPS_UNLIKE = 0, SC_TAPS_ALIKE = 1 } sc_tap_symmetry;

/// Floats past the end of the input that may be read, to no effect.
enum { SC_CONVOLVE_SLACK = 48 };

/// out[i] is the sum of taps[k] * in[i + k], and is rounded alike wherever it falls in a call.
/// Taps with a symmetry are odd in number.
SC_KERNEL(void, sc_convolve, const float *taps, size_t length, sc_tap_symmetry symmetry,
          const float *in, float *out, size_t count);
