// SPDX-License-Identifier: GPL-3.0-or-later
// The filters that turn audio into a complex baseband.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

enum { SC_POLYPHASE_GROUP = 8 };

/// out[i] is the dot product of `length` floats at in + starts[i] and at taps + filters[i], or at
/// `taps` itself if `filters` is NULL. `length` and `count` are multiples of SC_POLYPHASE_GROUP.
SC_KERNEL(void, sc_polyphase, const float *in, const int *starts, const float *taps,
          const int *filters, size_t length, float *out, size_t count);

enum { SC_ANALYTIC_GROUP = 32 };

/// Filters a real signal with complex taps, odd in number, whose real parts are the same either
/// side of the middle and whose imaginary parts are opposite. Output i takes the inputs from i on.
/// `count` is a multiple of SC_ANALYTIC_GROUP.
SC_KERNEL(void, sc_analytic_filter, const float *taps_re, const float *taps_im, size_t length,
          const float *in, float *re, float *im, size_t count);
