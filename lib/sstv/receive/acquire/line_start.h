// SPDX-License-Identifier: GPL-3.0-or-later
// Where a picture has been found. Times are in baseband samples.
#pragma once

#include "sstv/receive/rhythm.h"
#include "sstv/receive/sync_event.h"

typedef struct {
    const sc_sstv_mode *mode;
    double time; ///< of the first line if `anchored`, otherwise of any
    double period;
    double offset_hz;
    double earliest; ///< how far back lines may be looked for, unless `anchored`
    bool anchored;
    bool doubtful; ///< as its header was
    sc_sstv_manner manner;
} sc_line_start;
