// SPDX-License-Identifier: GPL-3.0-or-later
// Where a cycle has two lines, as in Robot 36, tells them apart by the tones between their scans.
#pragma once

#include "sstv/receive/sync/line_tracker.h"

/// 1 if line 0 is the second of its cycle, otherwise 0.
int sc_line_parity(const sc_baseband *signal, const sc_sstv_mode *mode, const sc_sstv_lines *lines);

/// Where the two kinds change places, a line was lost with some samples. This puts back a blank.
void sc_restore_lost_lines(const sc_baseband *signal, const sc_sstv_mode *mode,
                           sc_sstv_lines *lines);
