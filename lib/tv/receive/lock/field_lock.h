// SPDX-License-Identifier: GPL-3.0-or-later
// Counts the lines of a received signal, and sets the count by its field syncs. The time from one
// field sync to the next tells 625 lines from 525, and interlaced scan from progressive.
#pragma once

#include "tv/standard.h"

enum { SC_TV_MOST_FIELD_LINES = 330 };

/// Where a line lies in the scan.
typedef struct {
    const sc_tv_standard *raster; ///< the monochrome standard that is scanned most like the signal
    int length;                   ///< of a field, in half lines: odd if the scan is interlaced
    int half;                     ///< half lines from the start of the field sync to the line's
    bool second;                  ///< field of the frame
} sc_field_place;

typedef struct {
    sc_field_place place;
    bool locked;     ///< a field sync has set the count, and not long ago
    bool measured;   ///< two have, so the length and the raster are more than a guess
    bool doubting;   ///< the last one was a little out of place, and was put down to noise
    int broad_run;   ///< half lines, so far, of the field sync now passing
    int since_sync;  ///< half lines since the last one ended
    int last_length; ///< from the one before to that one
} sc_field_lock;

/// The monochrome standard with this many lines in a frame.
const sc_tv_standard *sc_tv_raster(int lines);

/// The place `lines` later, or earlier if that is negative.
static inline sc_field_place sc_field_place_after(sc_field_place place, int lines)
{
    place.half += 2 * lines;
    while (place.half < 0 || place.half >= place.length) {
        place.half += place.half < 0 ? place.length : -place.length;
        place.second = !place.second;
    }
    return place;
}

/// The line of the raster's frame, from 0. The extra lines of a long field repeat its last.
int sc_field_place_line(sc_field_place place);

/// Forgets the field syncs seen so far. The count runs on.
void sc_field_lock_restart(sc_field_lock *lock, const sc_tv_standard *raster);

/// Takes whether each half of the current line has a broad pulse, and moves to the next line.
/// True if a count that was locked has jumped.
bool sc_field_lock_advance(sc_field_lock *lock, const bool broad[2], bool noisy);
