// SPDX-License-Identifier: GPL-3.0-or-later
// A mode as the receiver counts it: in lines, each from one sync pulse to the next. A line is a
// cycle, except in Robot 36, whose cycle has two. Times are in baseband samples.
#pragma once

#include "sstv/mode.h"

/// More lines than any mode has, with room for those that are examined before and after.
enum { SC_MAX_LINES = 1536 };

/// The longest pause in a picture, and how far back a picture found late can begin.
#define SC_LONGEST_FADE_S 12.0
#define SC_LOOK_BACK_S 40.0

/// The longest mode, slow, and the wait to be sure that it has ended.
#define SC_LONGEST_PICTURE_S 460.0

/// The signal that is always kept: the look back, and the time that it takes to decide.
#define SC_HELD_S (SC_LOOK_BACK_S + 5)

typedef struct {
    double period;
    double sync_start;  ///< within the cycle
    double sync_length; ///< 0 where there is no sync
    double sync_hz;     ///< or the AM carrier
    double tolerance;   ///< how far the period may be out, as a fraction
    int lines_per_cycle;
    int lines;
    bool am;
} sc_rhythm;

sc_rhythm sc_rhythm_of(const sc_sstv_mode *mode);

/// Looks up a mode that the user has chosen. NULL and "auto" choose none.
bool sc_chosen_mode(const char *name, const sc_sstv_mode **mode, sc_error *error);

/// The mode with most pixels.
const sc_sstv_mode *sc_rhythm_largest_mode(void);

/// Whether only the picture's length tells two modes apart.
bool sc_rhythm_shared(const sc_sstv_mode *a, const sc_sstv_mode *b);

/// Of the modes that share this one's rhythm, the one with most lines.
const sc_sstv_mode *sc_rhythm_tallest(const sc_sstv_mode *mode);

/// Of the same, the one that has about this many lines; or else `mode`, if it has room for them.
const sc_sstv_mode *sc_rhythm_by_length(const sc_sstv_mode *mode, int lines);
