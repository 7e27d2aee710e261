// SPDX-License-Identifier: GPL-3.0-or-later
// A start, and the lines that have been found from it. It may be a picture, or come to nothing.
#pragma once

#include "sstv/receive/sync/line_tracker.h"

typedef struct {
    sc_line_start start; ///< its mode is NULL while there is no track
    sc_line_start found; ///< as it was before the lines had their say
    bool forced;         ///< the user has chosen the mode
    bool unsurveyed;     ///< the last survey had too few pulses to go by
    double found_at, next_survey;
    sc_line_tracker *tracker;
    const sc_sstv_lines *lines;
} sc_track;

bool sc_track_init(sc_track *track, sc_error *error);
void sc_track_release(sc_track *track);

void sc_track_begin(sc_track *track, const sc_baseband *history, const sc_line_start *start,
                    bool forced);

/// Takes in whatever is new. At the signal's end, `last` takes in the odd part of a line too.
void sc_track_update(sc_track *track, const sc_baseband *history, bool last);

/// Whether its lines are beyond doubt. If they follow a header, this first checks that against
/// them, and may change the mode. If they prove false, there is no track any more.
bool sc_track_confirm(sc_track *track, const sc_baseband *history, bool last);

/// The signal as this track's sideband has it.
static inline sc_baseband sc_track_signal(const sc_track *track, const sc_baseband *history)
{
    return sc_baseband_view(history, track->start.manner.mirrored);
}

/// The time of the last pulse that was heard, or else of the start.
double sc_track_last_heard(const sc_track *track);

/// The time of the last clear pulse that came a line after another, or else of the start.
double sc_track_last_steady(const sc_track *track);

/// If the pulses have lately moved out of step, the time of the last one before that; or else
/// infinity. After a turn of the dial, a dark edge of the picture can pass for them.
double sc_track_recent_slip(const sc_track *track);

/// Whether pulses have come since `time`, in step with those before `before`.
bool sc_track_goes_on(const sc_track *track, double before, double time);
