// SPDX-License-Identifier: GPL-3.0-or-later
// A mode as the receiver counts it: in lines, each from one sync pulse to the next. A line is a
// cycle, except in Robot 36 and the SC1 modes, whose cycles have two and three. Times are in
// baseband samples.
#pragma once

#include "sstv/mode.h"
#include "sstv/receive/baseband_block.h"

/// More lines than any mode has, with room for those that are examined before and after.
enum { SC_MAX_LINES = 1536 };

/// After so long without pulses a signal is taken to have gone. Until the longer time, it is the
/// same picture if it comes back in step.
#define SC_FADE_S 12.0
#define SC_LONGEST_FADE_S 62.0

/// What a sloppy sender may do to a line: the share by which its pixels are fast or slow, and its
/// pause before each, in samples. Both are a little more than has been met.
#define SC_MOST_PIXEL_ERROR 0.075
#define SC_LONGEST_PAUSE (11 * SC_MS)

/// How far back a picture found late can begin.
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

bool sc_mode_is_rare(const sc_sstv_mode *mode);

/// The form of a mode in which its lines are counted: fax's has room for its phasing lines.
const sc_sstv_mode *sc_rhythm_form(const sc_sstv_mode *mode);

/// How far a pulse's measured length is from a mode's, in standard deviations.
double sc_pulse_length_misfit(double measured, double proper);

/// The mode with most pixels.
const sc_sstv_mode *sc_rhythm_largest_mode(void);

/// Whether only the picture's length tells two modes apart.
bool sc_rhythm_shared(const sc_sstv_mode *a, const sc_sstv_mode *b);

/// Of the modes that share this one's rhythm, the one with most lines.
const sc_sstv_mode *sc_rhythm_tallest(const sc_sstv_mode *mode);

/// Of the same, the one that has about this many lines; or else `mode`, if it has room for them.
const sc_sstv_mode *sc_rhythm_by_length(const sc_sstv_mode *mode, int lines);
