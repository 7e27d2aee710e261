// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/phasor.h"

#include "base/simd.h"

#include <math.h>

#define QUARTER_TURN 0x40000000u

SC_INLINE float cosine(uint32_t phase)
{
    // cos(x) is the sine of a quarter turn less |x|; the polynomial is minimax over that range.
    const float x = 1 - fabsf((float)(int32_t)phase) * (1.0f / QUARTER_TURN);
    const float square = x * x;
    return x *
           (1.57079101f + square * (-0.64589285f + square * (0.07943434f - square * 0.00433310f)));
}

SC_VECTORISED static void to_steps(const float *turns, uint32_t *steps, size_t count)
{
    for (size_t i = 0; i < count; i++)
        steps[i] = (uint32_t)(int32_t)(turns[i] * 0x1p32f);
}

uint32_t sc_phasor_advance(uint32_t phase, const float *turns, uint32_t *phases, size_t count)
{
    to_steps(turns, phases, count);
    for (size_t i = 0; i < count; i++)
        phases[i] = phase += phases[i];
    return phase;
}

SC_VECTORISED void sc_phasor_sine(const uint32_t *phases, float amplitude, float *out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = amplitude * cosine(phases[i] - QUARTER_TURN);
}

SC_VECTORISED void sc_phasor_complex(const uint32_t *phases, float amplitude, float *out,
                                     size_t count)
{
    for (size_t i = 0; i < count; i++) {
        out[2 * i] = amplitude * cosine(phases[i]);
        out[2 * i + 1] = amplitude * cosine(phases[i] - QUARTER_TURN);
    }
}
