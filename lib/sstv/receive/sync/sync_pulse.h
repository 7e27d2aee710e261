// SPDX-License-Identifier: GPL-3.0-or-later
// Close measurements of one sync pulse whose place is roughly known.
#pragma once

#include "sstv/receive/baseband.h"
#include "sstv/receive/rhythm.h"

enum {
    SC_PULSE_REACH = 20, ///< samples either way in which a pulse is looked for
    SC_PULSE_SHIFTS = 2 * SC_PULSE_REACH + 1,
    SC_MOST_FLANK = 2 * SC_MS,
    SC_FLANK_TONES = 17,
};

/// What lies beside the pulse: one known tone, or any in the picture band, or nothing of use.
typedef struct {
    int length, tones;
    float re[SC_FLANK_TONES][SC_MOST_FLANK], im[SC_FLANK_TONES][SC_MOST_FLANK];
} sc_flank;

typedef struct {
    int length;  ///< in steps
    double step; ///< near to one sample, and such that the pulse is a whole number of them
    bool am;
    bool turned; ///< the phase does not run on from the pulse to its flanks
    sc_flank before, after;
} sc_pulse_model;

typedef struct {
    double power;
    double noise; ///< power in 1 Hz, near the pulse's tone
    double error_hz;
    double error_variance; ///< for a `noise` of 1
} sc_pulse_measure;

typedef struct {
    double end; ///< after the times that were given
    double length;
} sc_pulse_span;

/// Where some pulses that end near these times are, on average, below a threshold.
sc_pulse_span sc_pulse_span_of(const sc_baseband *signal, const double *ends, int count,
                               double threshold_hz);

void sc_pulse_model_init(sc_pulse_model *model, const sc_sstv_mode *mode);

/// Advances the phase of each flank.
void sc_pulse_model_turn(sc_pulse_model *model, double before_turns, double after_turns);

/// `speed` is the line's length over its proper length.
sc_pulse_measure sc_pulse_measure_at(const sc_pulse_model *model, const sc_baseband *signal,
                                     double time, double speed, double hz);

/// The peak of a match, or of a sum of them, in steps from its middle. False if it has none.
bool sc_pulse_peak(const float match[SC_PULSE_SHIFTS], double *shift, double *curvature);

/// The energy that the model explains if the pulse begins at each step about `time`. The phase of
/// the flanks against the pulse places it far more closely than its edges do.
void sc_pulse_match(const sc_pulse_model *model, const sc_baseband *signal, double time,
                    double speed, double hz, float match[SC_PULSE_SHIFTS]);
