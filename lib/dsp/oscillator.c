// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/oscillator.h"

#include <math.h>

uint32_t sc_oscillator_phase(double turns)
{
    return (uint32_t)(uint64_t)((turns - floor(turns)) * 0x1p32);
}

void sc_oscillate(double turns, double turns_per_sample, float *cosine, float *sine, size_t count)
{
    sc_oscillator_steady(sc_oscillator_phase(turns), sc_oscillator_phase(turns_per_sample), cosine,
                         sine, count);
}
