// SPDX-License-Identifier: GPL-3.0-or-later
// Follows the lines of one picture: numbers them, coasts through fades, and keeps the period and
// the tuning. Times are in discriminated samples.
#pragma once

#include "sstv/receive/baseband.h"
#include "sstv/receive/rhythm.h"

typedef struct {
    double time; ///< at which its sync pulse begins
    float offset_hz;
    float score; ///< as sync evidence
    bool heard;
} sc_line;

typedef struct {
    const sc_sstv_mode *mode;
    double time; ///< of the first line if `anchored`, otherwise of any
    double period;
    double offset_hz;
    double earliest; ///< how far back lines may be looked for, unless `anchored`
    bool anchored;
    bool doubtful; ///< as its header was
} sc_line_start;

/// All that is known so far. Any of it may change as more lines come.
typedef struct {
    sc_rhythm rhythm;
    double period, offset_hz;
    int count;     ///< lines whose pulse is past
    int heard_end; ///< one more than the last line that was heard; 0 if none was
    bool full;     ///< no more can be held
    sc_line line[SC_MAX_LINES];
} sc_lines;

/// The time at which a line's last scan is over.
static inline double sc_line_end(const sc_lines *lines, int line)
{
    return lines->line[line].time + lines->period - lines->rhythm.sync_start;
}

typedef struct sc_line_tracker sc_line_tracker;

sc_line_tracker *sc_line_tracker_create(sc_error *error);
void sc_line_tracker_destroy(sc_line_tracker *tracker);

void sc_line_tracker_start(sc_line_tracker *tracker, const sc_line_start *start);

/// Takes in whatever is new in the signal. At its end, `last` takes in the odd part of a line too.
void sc_line_tracker_update(sc_line_tracker *tracker, const sc_baseband *signal, bool last);

void sc_line_tracker_retune(sc_line_tracker *tracker, double offset_hz);

/// Goes over the whole picture again, for the best period and the final numbers of its lines.
void sc_line_tracker_conclude(sc_line_tracker *tracker, const sc_baseband *signal);

const sc_lines *sc_line_tracker_lines(const sc_line_tracker *tracker);
