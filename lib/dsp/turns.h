// SPDX-License-Identifier: GPL-3.0-or-later
// Sines that vectorise inside any loop, with angles in turns. Good to about 2e-6.
#pragma once

#include "base/simd.h"

#include <math.h>

/// The same angle, from -0.5 to 0.5. `turns` must be under a million.
SC_INLINE float sc_wrap_turns(float turns)
{
    return turns - (float)(int)(turns + copysignf(0.5f, turns));
}

SC_INLINE float sc_sin_turns(float turns)
{
    const float wrapped = sc_wrap_turns(turns);
    const float x = copysignf(0.25f - fabsf(0.25f - fabsf(wrapped)), wrapped);
    const float x2 = x * x;
    return x * (6.28316404f + x2 * (-41.3371424f + x2 * (81.3407689f - x2 * 70.9934333f)));
}

SC_INLINE float sc_cos_turns(float turns)
{
    return sc_sin_turns(turns + 0.25f);
}

/// Turns the point (re, im) anticlockwise.
SC_INLINE void sc_rotate(float *re, float *im, float turns)
{
    const float c = sc_cos_turns(turns), s = sc_sin_turns(turns), x = *re, y = *im;
    *re = x * c - y * s;
    *im = x * s + y * c;
}
