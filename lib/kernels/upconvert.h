// SPDX-License-Identifier: GPL-3.0-or-later
// Interpolates a complex baseband that is well oversampled, and puts it on a carrier.
#pragma once

#include "kernels/support/kernel.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SC_UPCONVERT_TAPS = 8,
    SC_UPCONVERT_PHASE_BITS = 8,
    SC_UPCONVERT_PHASES = 1 << SC_UPCONVERT_PHASE_BITS,
    SC_UPCONVERT_FRACTION_BITS = 40,
};

typedef struct {
    const float *taps;      ///< [SC_UPCONVERT_PHASES][SC_UPCONVERT_TAPS], by the place's fraction
    uint64_t place, stride; ///< of the first tap, in inputs, with SC_UPCONVERT_FRACTION_BITS
    uint32_t phase, step;   ///< of the carrier
    float amplitude;
    bool analytic; ///< an output is a pair of I and Q, and not only I
} sc_upconversion;

/// An output is rounded alike wherever it falls in a call.
SC_KERNEL(void, sc_upconvert, const sc_upconversion *how, const float *re, const float *im,
          float *out, size_t count);
