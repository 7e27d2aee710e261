// SPDX-License-Identifier: GPL-3.0-or-later
// Sines that vectorise inside any loop, with angles in turns. Good to about 2e-6.
#pragma once

#include "base/simd.h"

#include <math.h>
#include <stdint.h>

/// The same angle, from -0.5 to 0.5. `turns` must be under a million.
SC_INLINE float sc_wrap_turns(float turns)
{
    return turns - (float)(int)(turns + copysignf(0.5f, turns));
}

/// For angles from -0.25 to 0.25, over which the polynomial is minimax. It takes vectors too.
#define SC_SIN_ACUTE(turns, square)                                                                \
    ((turns) *                                                                                     \
     (6.28316404f + (square) * (-41.3371424f + (square) * (81.3407689f - (square)*70.9934333f))))

SC_INLINE float sc_sin_acute_turns(float turns)
{
    return SC_SIN_ACUTE(turns, turns * turns);
}

SC_INLINE float sc_sin_turns(float turns)
{
    const float wrapped = sc_wrap_turns(turns);
    return sc_sin_acute_turns(copysignf(0.25f - fabsf(0.25f - fabsf(wrapped)), wrapped));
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

/// Of a phase that has 32 bits to the turn. cos(x) is the sine of a quarter turn less |x|.
SC_INLINE float sc_cos_phase(uint32_t phase)
{
    return sc_sin_acute_turns(0.25f - fabsf((float)(int32_t)phase) * 0x1p-32f);
}

#define SC_QUARTER_TURN 0x40000000u

SC_INLINE float sc_sin_phase(uint32_t phase)
{
    return sc_cos_phase(phase - SC_QUARTER_TURN);
}
