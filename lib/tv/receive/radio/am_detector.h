// SPDX-License-Identifier: GPL-3.0-or-later
// A synchronous detector for vestigial-sideband AM, with the Nyquist slope that makes up for the
// missing sideband. An envelope detector would darken and distort every strong colour.
//
// A carrier may be too unsteady for any loop: with hum, with phase noise, or with a phase that
// follows the video. Then the detector is quasi-synchronous, and takes its phase from the signal
// itself, over as short a time as foretells that phase best.
#pragma once

#include "tv/receive/radio/tuning.h"

typedef struct sc_am_detector sc_am_detector;

/// It works on `block` samples at a time, a multiple of 64 that lasts about 30 us. The signal lies
/// within `edge_hz` of 0 Hz.
sc_am_detector *sc_am_detector_create(const sc_atv_tuning *tuning, double rate_hz, double edge_hz,
                                      size_t block, sc_error *error);
void sc_am_detector_destroy(sc_am_detector *detector);

/// Takes I and Q pairs, and writes the carrier's amplitude, negated if white is the weaker.
void sc_am_detector_run(sc_am_detector *detector, const float *radio, float *video);

/// The last block, turned so that the carrier lies along I, and with its impulses blanked. `plane`
/// is 0 for I and 1 for Q.
const float *sc_am_detector_baseband(sc_am_detector *detector, int plane);

/// The next block does not follow on from the last.
void sc_am_detector_skip(sc_am_detector *detector);

/// The carrier's amplitude, averaged over some lines.
float sc_am_detector_mean(const sc_am_detector *detector);

double sc_am_detector_carrier_hz(const sc_am_detector *detector);
