// SPDX-License-Identifier: GPL-3.0-or-later
// Small arithmetic that the C library lacks. All of it vectorises.
#pragma once

#include "base/simd.h"

SC_INLINE int sc_min(int a, int b)
{
    return a < b ? a : b;
}

SC_INLINE int sc_max(int a, int b)
{
    return a > b ? a : b;
}

SC_INLINE int sc_clamp(int value, int least, int most)
{
    return sc_min(sc_max(value, least), most);
}

/// NaN gives `least`.
SC_INLINE float sc_clampf(float value, float least, float most)
{
    value = value > least ? value : least;
    return value < most ? value : most;
}

/// The nearest of 0 to 255.
SC_INLINE int sc_byte(float value)
{
    return (int)sc_clampf(value + 0.5f, 0, 255);
}
