// SPDX-License-Identifier: GPL-3.0-or-later
// Oscillators that work on blocks of samples. A phase is 32 bits to the turn, so it wraps exactly.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>
#include <stdint.h>

/// A steady oscillator, whose sample n is at `phase + n * step`.
SC_KERNEL(void, sc_oscillator_steady, uint32_t phase, uint32_t step, float *cosine, float *sine,
          size_t count);

/// Its sine alone.
SC_KERNEL(void, sc_oscillator_tone, uint32_t phase, uint32_t step, float amplitude, float *out,
          size_t count);

/// A modulated one, which runs at turns[i] a sample, each between -0.5 and 0.5 exclusive.
/// phases[i] is where it stands after step i, and the last of them is returned.
SC_KERNEL(uint32_t, sc_oscillator_advance, uint32_t phase, const float *turns, uint32_t *phases,
          size_t count);

SC_KERNEL(void, sc_oscillator_sine, const uint32_t *phases, float amplitude, float *out,
          size_t count);

/// Writes `count` pairs of cosine and sine.
SC_KERNEL(void, sc_oscillator_complex, const uint32_t *phases, float amplitude, float *out,
          size_t count);

/// The same with an amplitude for each sample, and the parts in two arrays.
SC_KERNEL(void, sc_oscillator_polar, const uint32_t *phases, const float *amplitudes, float *re,
          float *im, size_t count);
