// SPDX-License-Identifier: GPL-3.0-or-later
// Completes a line's colour from the lines above and below it in the same field.
#pragma once

#include "tv/receive/line_demodulator.h"

/// How many lines either side are looked at.
enum { SC_COMB_REACH = 2, SC_COMB_LINES = 2 * SC_COMB_REACH + 1 };

typedef struct {
    float planes[SC_TV_V + 1][SC_TV_WIDTH];
} sc_yuv_row;

/// Makes the row of lines[SC_COMB_REACH]. Any of the others may be NULL.
/// `noise` is the RMS noise, as a part of the range from black to white.
void sc_comb(const sc_demodulated_line *const lines[SC_COMB_LINES], float noise, sc_yuv_row *row);
