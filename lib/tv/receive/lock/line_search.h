// SPDX-License-Identifier: GPL-3.0-or-later
// Finds a regular train of line syncs in video of which nothing is known.
#pragma once

#include "tv/receive/lock/sync_measure.h"

#include <stddef.h>

enum { SC_TV_LINE_SEARCH_LINES = 16 };

typedef enum { SC_TV_UPRIGHT = 1, SC_TV_INVERTED = 2, SC_TV_EITHER_WAY = 3 } sc_tv_polarity;

/// The syncs' middles lie on a straight line. Their shape is that of their mean.
typedef struct {
    bool inverted;
    double last;   ///< the leading edge of the latest sync
    double period; ///< in samples
    double sync_us;
    double misfit; ///< how far the pulse and its porches are from flat, over its height
} sc_tv_line_train;

/// Looks at the SC_TV_LINE_SEARCH_LINES + 2 lines before sample `end`.
bool sc_tv_line_search(sc_tv_sync_probe probe, size_t end, sc_tv_polarity polarity,
                       sc_tv_line_train *train);

typedef struct {
    float blanking; ///< at the latest sync
    float height;
    float scatter; ///< the RMS error of one measurement of the height
} sc_tv_train_levels;

/// Times an upright train closely by its leading edges, and measures its levels.
bool sc_tv_line_train_measure(sc_tv_sync_probe probe, sc_tv_line_train *train,
                              sc_tv_train_levels *levels);
