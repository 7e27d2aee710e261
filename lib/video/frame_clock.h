// SPDX-License-Identifier: GPL-3.0-or-later
// Decides, for an object that turns runs into frames, when a run is drawn and when a frame is due.
// Frame n shows the runs up to the time n / rate_hz, and is due when no more of them can come.
#pragma once

#include "picture/run.h"

/// Set the first two members, and zero the rest.
typedef struct {
    double rate_hz;
    bool live; ///< a frame is always due, and the owner draws each run at once

    sc_run waiting; ///< written, but not yet drawn; no pixels if there is none
    bool started, ended;
    bool unseen;         ///< a run has been drawn since the last frame
    bool unseen_still;   ///< and it finished a still, which must not be passed over
    uint64_t frame;      ///< the next one
    double latest_s;     ///< the time of the latest run, on the input's clock
    double quiet_s;      ///< no run will come before this, on the input's clock
    double clock_lead_s; ///< the input's clock less the output's
} sc_frame_clock;

/// Keeps the run, but not a copy of its pixels, until its time comes.
void sc_frame_clock_write(sc_frame_clock *clock, const sc_run *run);

/// No more runs will come, so whatever has not been shown makes a last frame.
void sc_frame_clock_finish(sc_frame_clock *clock);

/// Gives up the waiting run, if it belongs in the next frame. Call this before the next function.
bool sc_frame_clock_take_run(sc_frame_clock *clock, sc_run *run);
bool sc_frame_clock_is_due(const sc_frame_clock *clock);

/// Makes a picture the next frame.
sc_run sc_frame_clock_tick(sc_frame_clock *clock, const sc_picture *picture);
