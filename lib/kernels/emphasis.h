// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

/// A shelf filter, whose output sets an oscillator's frequency.
typedef struct {
    float boost; ///< the gain at high frequencies; at low ones it is 1
    float decay; ///< of the pole, in one sample
    float rest, scale, lowest, highest;
} sc_emphasis;

/// Emphasises a signal that follows silence, and leaves rest + scale * signal, within the limits.
SC_KERNEL(void, sc_emphasise, const sc_emphasis *emphasis, float *signal, size_t count);
