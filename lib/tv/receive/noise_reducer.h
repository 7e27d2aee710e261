// SPDX-License-Identifier: GPL-3.0-or-later
// Averages a noisy picture over frames wherever it stands still, and softens it if that is not
// enough. A clean one is left as it is.
#pragma once

#include "tv/receive/comb.h"

/// What is remembered of one row. All zero is nothing.
typedef struct {
    sc_yuv_row mean;
    int frames; ///< how many it is the mean of
} sc_row_memory;

/// `noise` is the RMS noise, as a part of the range from black to white.
void sc_reduce_noise(sc_row_memory *memory, float noise, sc_yuv_row *row);
