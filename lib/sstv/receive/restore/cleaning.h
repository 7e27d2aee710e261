// SPDX-License-Identifier: GPL-3.0-or-later
// Tries each cleaner on a picture's baseband in turn, and keeps its work only if the picture's rows
// are the better for it.
#pragma once

#include "picture/run.h"
#include "sstv/receive/sync/time_base.h"

/// Fits the time base to the cleaned signal, and names in `report` the faults that were undone.
/// Returns that signal, for the caller to destroy, or NULL if `heard` is the best that there is.
sc_baseband *sc_clean_and_fit(const sc_baseband *heard, double audio_rate_hz, sc_time_base *base,
                              sc_report *report);
