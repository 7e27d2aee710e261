// SPDX-License-Identifier: GPL-3.0-or-later
// What each line of a standard carries, and where it falls among the samples.
#pragma once

#include "tv/standard.h"

#include <stdint.h>

typedef enum { SC_PULSE_NONE, SC_PULSE_LINE, SC_PULSE_EQUALISING, SC_PULSE_BROAD } sc_tv_pulse;

typedef struct {
    sc_tv_pulse pulses[2];   ///< at the start and at the middle of the line
    int field;               ///< 0 or 1; field 0 has the top row
    int row;                 ///< of the raster, or -1 in the field blanking
    double picture_start_us; ///< the unblanked part: empty if row is -1, short on a half line
    double picture_end_us;
    bool burst; ///< PAL and NTSC: there is a burst. SECAM: there is a subcarrier
    int ident;  ///< +1 or -1 on alternate lines: PAL's sign of V; SECAM's red (+1) or blue
} sc_tv_line;

/// Line `count` of a signal, where 0 is line 1 of the first frame. It repeats every two frames.
sc_tv_line sc_tv_line_at(const sc_tv_standard *standard, uint64_t count);

double sc_tv_pulse_us(const sc_tv_standard *standard, sc_tv_pulse pulse);

/// Lines are cut in the front porch, this long before the sync, where nothing is changing.
#define SC_TV_LEAD_US 0.75

/// Steps from line to line without rounding, so that no error builds up.
typedef struct {
    const sc_tv_standard *standard;
    double rate_hz;
    uint64_t count;          ///< for sc_tv_line_at
    size_t samples;          ///< that belong to this line
    double sync_at;          ///< the sync's leading edge, in samples from the first of them
    double subcarrier_turns; ///< the phase at that edge, from 0 to 1
} sc_tv_line_clock;

sc_tv_line_clock sc_tv_line_clock_start(const sc_tv_standard *standard, double rate_hz);
void sc_tv_line_clock_advance(sc_tv_line_clock *clock);

/// The most samples that any line has.
size_t sc_tv_line_clock_longest(const sc_tv_line_clock *clock);

/// A time in the current line, in samples from its first.
static inline double sc_tv_line_clock_at(const sc_tv_line_clock *clock, double us)
{
    return clock->sync_at + us * 1e-6 * clock->rate_hz;
}
