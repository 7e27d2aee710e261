// SPDX-License-Identifier: GPL-3.0-or-later
// Demodulates one scan into levels from 0 to 255.
#pragma once

#include "sstv/receive/demodulate/scan.h"

typedef struct {
    float *levels, *variance, *unsteady; ///< as in sc_level_plane
} sc_detected_row;

/// The noise in the levels is `variance` times that of the scan's filter. With an `expected` row
/// the detector follows it, and so holds on to a much weaker signal.
void sc_detect(const sc_scan *scan, const float *expected, const sc_detected_row *row);

/// With no regard for noise or the envelope, as behind a limiter.
void sc_detect_plainly(const sc_scan *scan, float *levels);
