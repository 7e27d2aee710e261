// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/oscillator.h"

#include "base/simd.h"
#include "dsp/phasor.h"

#include <math.h>

enum { CHUNK = 256 };

static uint32_t to_phase(double turns)
{
    return (uint32_t)(uint64_t)((turns - floor(turns)) * 0x1p32);
}

SC_VECTORISED static void ramp(uint32_t phase, uint32_t step, uint32_t phases[CHUNK])
{
    for (uint32_t n = 0; n < CHUNK; n++)
        phases[n] = phase + n * step;
}

void sc_oscillate(double turns, double turns_per_sample, float *cosine, float *sine, size_t count)
{
    const uint32_t step = to_phase(turns_per_sample);
    uint32_t phases[CHUNK];
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t part = count - done < CHUNK ? count - done : CHUNK;
        const double start = turns + (double)done * turns_per_sample;
        ramp(to_phase(start), step, phases);
        sc_phasor_sine(phases, 1, sine + done, part);
        ramp(to_phase(start + 0.25), step, phases);
        sc_phasor_sine(phases, 1, cosine + done, part);
    }
}
