// SPDX-License-Identifier: GPL-3.0-or-later
// Follows one standard's colour reference on the back porch: the burst of PAL and NTSC, or the
// alternating rest frequencies of SECAM. It also judges whether that reference is there at all.
#pragma once

#include "tv/receive/lock/line_lock.h"

/// What a colour decoder needs to know about one line.
typedef struct {
    const sc_tv_standard *standard; ///< NULL for no colour
    float strength;                 ///< of the reference; 1 is the standard's level
    int ident;                      ///< +1 or -1: the sign of V; for SECAM, red (+1) or blue
    double turns;                   ///< PAL and NTSC: the subcarrier's phase at the line's `sample`
    double turns_per_sample;
} sc_colour_reference;

typedef struct sc_colour_lock sc_colour_lock;

sc_colour_lock *sc_colour_lock_create(const sc_tv_standard *standard, double rate_hz,
                                      sc_error *error);
void sc_colour_lock_destroy(sc_colour_lock *lock);

/// Takes each line in turn.
void sc_colour_lock_follow(sc_colour_lock *lock, const sc_locked_line *line);

/// The reference for the line last taken (0) or the one after it (1), which starts `samples`
/// after that line's `sample`.
sc_colour_reference sc_colour_lock_reference(const sc_colour_lock *lock, int lines_on,
                                             double samples);
