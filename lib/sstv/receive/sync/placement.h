// SPDX-License-Identifier: GPL-3.0-or-later
// Which of a mode's lines were received, when the count did not start from a header.
#pragma once

#include "sstv/receive/sync/line_tracker.h"

typedef struct {
    bool anchored;    ///< the first line is known to be the top one
    bool named;       ///< the mode is not in doubt
    bool ended_whole; ///< what followed shows that the last line is the bottom one
    double earliest;  ///< before this, the signal was not there to be heard
    double cut;       ///< after this, likewise
} sc_circumstances;

typedef struct {
    const sc_sstv_mode *mode;
    int skip, first, count; ///< the tracker's line `skip` is the mode's line `first`
} sc_placement;

sc_placement sc_placement_of(const sc_baseband *signal, const sc_sstv_mode *mode,
                             const sc_sstv_lines *lines, const sc_circumstances *circumstances);
