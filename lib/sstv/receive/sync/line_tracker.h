// SPDX-License-Identifier: GPL-3.0-or-later
// Follows the lines of one picture: numbers them, coasts through fades, and keeps the period and
// the tuning. Times are in baseband samples.
#pragma once

#include "sstv/receive/acquire/line_start.h"
#include "sstv/receive/baseband.h"

/// All that is known so far. Any of it may change as more lines come.
typedef struct {
    sc_rhythm rhythm;
    double period, offset_hz;
    int count;     ///< lines whose pulse is past
    int heard_end; ///< one more than the last line that was heard; 0 if none was
    bool uneven;   ///< the sender pauses before each line, for no set time
    bool full;     ///< no more can be held
    sc_sstv_line line[SC_MAX_LINES];
} sc_sstv_lines;

/// The time at which a line's last scan is over.
static inline double sc_line_end(const sc_sstv_lines *lines, int line)
{
    return lines->line[line].time + lines->period - lines->rhythm.sync_start;
}

/// Whether a pulse at `time` is a whole number of periods after that of `line`.
bool sc_lines_in_step(const sc_sstv_lines *lines, int line, double time);

typedef struct sc_line_tracker sc_line_tracker;

sc_line_tracker *sc_line_tracker_create(sc_error *error);
void sc_line_tracker_destroy(sc_line_tracker *tracker);

void sc_line_tracker_start(sc_line_tracker *tracker, const sc_line_start *start);

/// Takes in whatever is new in the signal. At its end, `last` takes in the odd part of a line too.
void sc_line_tracker_update(sc_line_tracker *tracker, const sc_baseband *signal, bool last);

void sc_line_tracker_retune(sc_line_tracker *tracker, double offset_hz);

/// Goes over the whole picture again, for the best period and the final numbers of its lines.
void sc_line_tracker_conclude(sc_line_tracker *tracker, const sc_baseband *signal);

const sc_sstv_lines *sc_line_tracker_lines(const sc_line_tracker *tracker);
