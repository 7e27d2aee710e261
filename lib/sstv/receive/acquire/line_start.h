// SPDX-License-Identifier: GPL-3.0-or-later
// Where a picture has been found. Times are in baseband samples.
#pragma once

#include "sstv/receive/rhythm.h"
#include "sstv/receive/sync_event.h"

typedef struct {
    const sc_sstv_mode *mode;
    double time; ///< of the first line if `anchored`, otherwise of any
    double period;
    double expected_period; ///< the true one is within the rhythm's tolerance of this
    double offset_hz;
    double earliest; ///< where its header or frame pulse began, or how far back its lines may go
    bool anchored;
    bool doubtful; ///< its header was faint, or its rhythm of an unusual form
    bool has_header;
    double header_end;
    unsigned code; ///< as it was read
    sc_sstv_manner manner;
} sc_line_start;
