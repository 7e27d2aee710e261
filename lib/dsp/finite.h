// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/simd.h"

/// The sample, or 0 if it is NaN, or too large to be a signal: sums of its square must not
/// overflow.
SC_INLINE float sc_finite(float sample)
{
    return __builtin_fabsf(sample) <= 1e6f ? sample : 0;
}
