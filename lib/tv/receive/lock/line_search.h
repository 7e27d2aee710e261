// SPDX-License-Identifier: GPL-3.0-or-later
// Finds a regular train of line syncs in video of which nothing is known.
#pragma once

#include "tv/receive/lock/sync_measure.h"

#include <stddef.h>

enum { SC_TV_LINE_SEARCH_LINES = 16 };

typedef struct {
    double last;    ///< the leading edge of the latest sync
    double period;  ///< in samples
    float blanking; ///< at the latest sync
    float height;
    float scatter; ///< the RMS error of one measurement of the height
} sc_tv_line_train;

/// Looks at the SC_TV_LINE_SEARCH_LINES + 2 lines before sample `end`.
bool sc_tv_line_search(sc_tv_sync_probe probe, size_t end, sc_tv_line_train *train);
