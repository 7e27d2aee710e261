// SPDX-License-Identifier: GPL-3.0-or-later
// The oscillator kernels, for angles in turns.
#pragma once

#include "kernels/oscillator.h"

uint32_t sc_oscillator_phase(double turns);

/// A steady oscillator, whose sample n is at `turns + n * turns_per_sample`.
void sc_oscillate(double turns, double turns_per_sample, float *cosine, float *sine, size_t count);
