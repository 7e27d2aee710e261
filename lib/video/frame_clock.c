// SPDX-License-Identifier: GPL-3.0-or-later
#include "video/frame_clock.h"

/// A time that leaps further than this is a new clock, not a pause to be filled with frames.
static const double longest_pause_s = 3600, longest_step_back_s = 1;

/// In frames. Times that are equal but for rounding must fall in the same frame.
static const double slack = 0.01;

void sc_frame_clock_write(sc_frame_clock *clock, const sc_run *run)
{
    // A video starts with its own first frame, since a black one before it might be snatched.
    const bool new_clock = (!clock->started && run->frame_rate_hz > 0) ||
                           run->time_s > clock->quiet_s + longest_pause_s ||
                           run->time_s < clock->latest_s - longest_step_back_s;
    if (new_clock)
        clock->clock_lead_s = run->time_s - (double)clock->frame / clock->rate_hz;
    clock->waiting = *run;
    clock->latest_s = run->time_s;
    clock->quiet_s = run->time_s + run->duration_s;
    clock->started = true;
    clock->ended = false;
}

void sc_frame_clock_finish(sc_frame_clock *clock)
{
    clock->ended = true;
}

static bool next_frame_is_before(const sc_frame_clock *clock, double time_s)
{
    return (double)clock->frame + slack < (time_s - clock->clock_lead_s) * clock->rate_hz;
}

bool sc_frame_clock_take_run(sc_frame_clock *clock, sc_run *run)
{
    if (!clock->waiting.pixels || clock->unseen_still ||
        next_frame_is_before(clock, clock->waiting.time_s))
        return false;
    *run = clock->waiting;
    clock->waiting.pixels = NULL;
    clock->unseen = true;
    clock->unseen_still = run->finished && run->frame_rate_hz == 0;
    return true;
}

bool sc_frame_clock_is_due(const sc_frame_clock *clock)
{
    return clock->live || clock->waiting.pixels || next_frame_is_before(clock, clock->quiet_s) ||
           (clock->ended && clock->unseen);
}

sc_run sc_frame_clock_tick(sc_frame_clock *clock, const sc_picture *picture)
{
    clock->unseen = clock->unseen_still = false;
    return sc_run_of_frame(picture, clock->frame++, clock->rate_hz);
}
