// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

/// turns[n], from -0.5 to 0.5, is the phase gained from sample n - 1 to sample n, so i[-1] and
/// q[-1] are read. Silence gives 0. The error is under 2e-6 of a turn.
SC_KERNEL(void, sc_discriminate, const float *i, const float *q, float *turns, size_t count);

/// The same to a float's precision, for steps that will be added up again.
SC_KERNEL(void, sc_discriminate_finely, const float *i, const float *q, float *turns, size_t count);
