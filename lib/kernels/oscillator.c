// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/oscillator.h"

#include "kernels/vector_turns.h"

SC_DEFINE_KERNEL(void, sc_oscillator_steady, uint32_t phase, uint32_t step, float *restrict cosine,
                 float *restrict sine, size_t count)
{
    for (size_t i = 0; i < count; i++, phase += step) {
        cosine[i] = sc_cos_phase(phase);
        sine[i] = sc_sin_phase(phase);
    }
}

SC_DEFINE_KERNEL(void, sc_oscillator_tone, uint32_t phase, uint32_t step, float amplitude,
                 float *out, size_t count)
{
    for (size_t i = 0; i < count; i++, phase += step)
        out[i] = amplitude * sc_sin_phase(phase);
}

SC_DEFINE_KERNEL(uint32_t, sc_oscillator_advance, uint32_t phase, const float *turns,
                 uint32_t *phases, size_t count)
{
    const sc_words zero = {0};
    sc_words before = zero + phase;
    size_t i = 0;
    for (; i + SC_WIDTH <= count; i += SC_WIDTH) {
        sc_words sums = (sc_words)sc_to_ints(sc_load(turns + i) * 0x1p32f);
        sums += SC_UP_ONE(sums, zero);
        sums += SC_UP_TWO(sums, zero);
#if SC_WIDTH == 8
        const sc_words totals = SC_PICK(sums, sums, 3, 3, 3, 3, 7, 7, 7, 7);
        const sc_words swapped = SC_PICK(totals, totals, 4, 5, 6, 7, 0, 1, 2, 3);
        sc_store_words(phases + i, before + sums + (swapped & (sc_words)(sc_lane_indices() >= 4)));
        before += totals + swapped;
#else
        sc_store_words(phases + i, before + sums);
        before += SC_LAST_LANE(sums);
#endif
    }
    for (phase = before[0]; i < count; i++)
        phases[i] = phase += (uint32_t)(int32_t)(turns[i] * 0x1p32f);
    return phase;
}

SC_DEFINE_KERNEL(void, sc_oscillator_sine, const uint32_t *restrict phases, float amplitude,
                 float *restrict out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = amplitude * sc_sin_phase(phases[i]);
}

SC_DEFINE_KERNEL(void, sc_oscillator_complex, const uint32_t *restrict phases, float amplitude,
                 float *restrict out, size_t count)
{
    size_t i = 0;
#ifndef SC_COMPILING_AVX512 // whose ordinary loops have twice the lanes
    for (; i + SC_WIDTH <= count; i += SC_WIDTH) {
        const sc_words some = sc_load_words(phases + i);
        sc_store_pairs(out + 2 * i, amplitude * sc_cos_phases(some),
                       amplitude * sc_sin_phases(some));
    }
#endif
    for (; i < count; i++) {
        out[2 * i] = amplitude * sc_cos_phase(phases[i]);
        out[2 * i + 1] = amplitude * sc_sin_phase(phases[i]);
    }
}

SC_DEFINE_KERNEL(void, sc_oscillator_polar, const uint32_t *restrict phases,
                 const float *restrict amplitudes, float *restrict re, float *restrict im,
                 size_t count)
{
    for (size_t i = 0; i < count; i++) {
        re[i] = amplitudes[i] * sc_cos_phase(phases[i]);
        im[i] = amplitudes[i] * sc_sin_phase(phases[i]);
    }
}
