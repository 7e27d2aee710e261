// SPDX-License-Identifier: GPL-3.0-or-later
// Averages a noisy picture over frames wherever it stands still, and cores what noise is left.
#pragma once

#include "tv/receive/comb.h"

/// RMS noise, as parts of the range from black to white.
typedef struct {
    float low;   ///< what 6 MHz would hold, were it all as dense as near 0 Hz
    float total; ///< what it does hold, which in FM is far more
} sc_picture_noise;

/// What is remembered of one row: y, u, v, and how many frames each pixel is the mean of.
/// All zero is nothing.
typedef struct {
    float planes[4][SC_TV_WIDTH];
} sc_row_memory;

/// A clean picture is left as it is.
bool sc_noise_shows(sc_picture_noise noise);

void sc_noise_average(sc_row_memory *memory, sc_picture_noise noise, const sc_yuv_row *row);

/// Makes the row of the middle one of five neighbours.
void sc_noise_core(const sc_row_memory *const rows[5], sc_picture_noise noise, sc_yuv_row *row);
