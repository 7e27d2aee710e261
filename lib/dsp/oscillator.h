// SPDX-License-Identifier: GPL-3.0-or-later
// Oscillators that work on blocks of samples. A phase is 32 bits to the turn, so it wraps exactly.
#pragma once

#include <stddef.h>
#include <stdint.h>

uint32_t sc_oscillator_phase(double turns);

/// A steady oscillator, whose sample n is at `turns + n * turns_per_sample`.
void sc_oscillate(double turns, double turns_per_sample, float *cosine, float *sine, size_t count);

/// A modulated one, which runs at turns[i] a sample, each between -0.5 and 0.5 exclusive.
/// phases[i] is where it stands after step i, and the last of them is returned.
uint32_t sc_oscillator_advance(uint32_t phase, const float *turns, uint32_t *phases, size_t count);

void sc_oscillator_sine(const uint32_t *phases, float amplitude, float *out, size_t count);

/// Writes `count` pairs of cosine and sine.
void sc_oscillator_complex(const uint32_t *phases, float amplitude, float *out, size_t count);
