// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/oscillator.h"

#include "dsp/turns.h"
#include "kernels/support/multiversion.h"

#define QUARTER_TURN 0x40000000u

/// cos(x) is the sine of a quarter turn less |x|.
SC_INLINE float cosine_of(uint32_t phase)
{
    return sc_sin_acute_turns(0.25f - fabsf((float)(int32_t)phase) * 0x1p-32f);
}

SC_INLINE float sine_of(uint32_t phase)
{
    return cosine_of(phase - QUARTER_TURN);
}

uint32_t sc_oscillator_phase(double turns)
{
    return (uint32_t)(uint64_t)((turns - floor(turns)) * 0x1p32);
}

SC_MULTIVERSION(void, sc_oscillate,
                (double turns, double turns_per_sample, float *restrict cosine,
                 float *restrict sine, size_t count),
                (turns, turns_per_sample, cosine, sine, count))
{
    const uint32_t step = sc_oscillator_phase(turns_per_sample);
    uint32_t phase = sc_oscillator_phase(turns);
    for (size_t i = 0; i < count; i++, phase += step) {
        cosine[i] = cosine_of(phase);
        sine[i] = sine_of(phase);
    }
}

static SC_MULTIVERSION(void, to_steps, (const float *turns, uint32_t *steps, size_t count),
                       (turns, steps, count))
{
    for (size_t i = 0; i < count; i++)
        steps[i] = (uint32_t)(int32_t)(turns[i] * 0x1p32f);
}

uint32_t sc_oscillator_advance(uint32_t phase, const float *turns, uint32_t *phases, size_t count)
{
    to_steps(turns, phases, count);
    for (size_t i = 0; i < count; i++)
        phases[i] = phase += phases[i];
    return phase;
}

SC_MULTIVERSION(void, sc_oscillator_sine,
                (const uint32_t *phases, float amplitude, float *out, size_t count),
                (phases, amplitude, out, count))
{
    for (size_t i = 0; i < count; i++)
        out[i] = amplitude * sine_of(phases[i]);
}

SC_MULTIVERSION(void, sc_oscillator_complex,
                (const uint32_t *phases, float amplitude, float *out, size_t count),
                (phases, amplitude, out, count))
{
    for (size_t i = 0; i < count; i++) {
        out[2 * i] = amplitude * cosine_of(phases[i]);
        out[2 * i + 1] = amplitude * sine_of(phases[i]);
    }
}
