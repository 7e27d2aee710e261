// SPDX-License-Identifier: GPL-3.0-or-later
// Counts the lines of a received signal, and sets the count by its field syncs. Where in the
// line a field sync starts tells the two fields apart, and interlaced scan from progressive.
#pragma once

#include "tv/standard.h"

typedef struct {
    const sc_tv_standard *raster; ///< the monochrome standard that is scanned like the signal
    int line;                     ///< in the frame, from 0
    bool locked;                  ///< a field sync has set the count, and not long ago
    int broad_run;                ///< half lines, so far, of the field sync now passing
    int since_sync;               ///< half lines since the last one began
} sc_field_lock;

/// The monochrome standard with this many lines in a frame.
const sc_tv_standard *sc_tv_raster(int lines);

/// Forgets the field syncs seen so far. The count runs on.
void sc_field_lock_restart(sc_field_lock *lock, const sc_tv_standard *raster);

/// Takes whether each half of the current line has a broad pulse, and moves to the next line.
/// True if the count jumped.
bool sc_field_lock_advance(sc_field_lock *lock, const bool broad[2]);
