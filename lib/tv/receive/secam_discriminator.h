// SPDX-License-Identifier: GPL-3.0-or-later
// SECAM's subcarrier, already at baseband about the bell's centre, to one colour difference.
#pragma once

#include "tv/receive/line_demodulator.h"

/// Pixels of the back porch that come before the picture, for the filters to settle on.
enum { SC_SECAM_SETTLING = 48 };

/// Takes the subcarrier's parts along the cosine and the sine, and writes the one of `line`'s u
/// and v that its ident calls for.
void sc_secam_discriminate(const float *along_cosine, const float *along_sine, double pixel_hz,
                           sc_demodulated_line *line);
