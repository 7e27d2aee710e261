// SPDX-License-Identifier: GPL-3.0-or-later
// A stretch of a steady oscillator, as separate cosine and sine.
#pragma once

#include <stddef.h>

/// Sample n is at the phase `turns + n * turns_per_sample`.
void sc_oscillate(double turns, double turns_per_sample, float *cosine, float *sine, size_t count);
