// SPDX-License-Identifier: GPL-3.0-or-later
// Sync separation as the old circuits did it: a limiter, a fixed filter and a fixed threshold.
#pragma once

#include "sstv/receive/baseband.h"
#include "sstv/receive/rhythm.h"

/// Looks a little either side of `near` for the first pulse. If there is one, sets `time` to its
/// start, reckoned back from its end.
bool sc_sync_threshold(const sc_baseband *signal, const sc_sstv_mode *mode, double near,
                       double *time);
