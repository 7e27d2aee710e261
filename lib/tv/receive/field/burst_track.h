// SPDX-License-Identifier: GPL-3.0-or-later
// Regenerates the PAL or NTSC subcarrier through a field, from its bursts alone. Nothing is taken
// from the line rate, so any number of cycles a line will do.
#pragma once

#include "tv/receive/field/burst_gate.h"
#include "tv/receive/field/field.h"
#include "tv/receive/lock/colour_lock.h"

#include <complex.h>

typedef struct {
    const sc_burst_gate *gate;
    int first, count; ///< the lines that may have a burst
    int shift;        ///< of the burst from its standard place, in samples
    /// Where an oscillator of the nominal frequency stands at each sync's edge. On tape the
    /// subcarrier is steady while the lines wander, and it counts samples. On disc they wander
    /// together, and it counts lines.
    double turns[SC_TV_MOST_FIELD_LINES];
    float complex bursts[SC_TV_MOST_FIELD_LINES]; ///< against that oscillator
    float complex step; ///< the mean product of a burst and the last, with PAL's swing taken out
    float coherence;    ///< from 0 to 1: how much of the bursts behaves as the standard says
    float power;
    double offset_hz; ///< of the subcarrier, roughly, from within the bursts
} sc_burst_track;

void sc_burst_track_measure(sc_burst_track *track, const sc_burst_gate *gate,
                            const sc_tv_field *field);

/// Writes a reference for each line of the field. The track is used up.
void sc_burst_track_follow(sc_burst_track *track, const sc_tv_field *field,
                           sc_colour_reference *references);
