// SPDX-License-Identifier: GPL-3.0-or-later
// The signals that a studio's sync generator sends round, drawn one line at a time.
// Black-and-burst is in volts. The others are 1 during the pulse, and otherwise 0.
#pragma once

#include "tv/timing.h"

typedef struct {
    const char *name;
    /// Writes the clock->samples samples of the line into `out`, which holds zeros.
    void (*draw)(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out);
    bool composite; ///< it is video, which in SECAM needs the subcarrier added
} sc_tv_sync_signal;

/// NULL, with the valid names in the error, if there is no such signal.
const sc_tv_sync_signal *sc_tv_sync_signal_find(const char *name, sc_error *error);
