// SPDX-License-Identifier: GPL-3.0-or-later
// Whether lines that were picked out for their pulses are those of a picture. RTTY, weather fax and
// music can give a train of pulses, but are often clearly at the wrong tone for a picture.
#pragma once

#include "sstv/receive/sync/line_tracker.h"

/// True if too many of the latest lines are out of step, or have a clear tone above sync where the
/// pulse should be, or as low as sync where the picture should be. Noise is no clear tone, so a
/// weak picture passes.
bool sc_lines_are_false(const sc_baseband *signal, const sc_line_start *start,
                        const sc_sstv_lines *lines);
