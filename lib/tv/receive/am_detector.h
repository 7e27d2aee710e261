// SPDX-License-Identifier: GPL-3.0-or-later
// A synchronous detector for vestigial-sideband AM, with the Nyquist slope that makes up for the
// missing sideband. An envelope detector would darken and distort every strong colour.
#pragma once

#include "base/error.h"

typedef struct sc_am_detector sc_am_detector;

/// It works on `block` samples at a time, which should last about 30 us.
sc_am_detector *sc_am_detector_create(double vestige_hz, double rate_hz, size_t block,
                                      sc_error *error);
void sc_am_detector_destroy(sc_am_detector *detector);

/// Turns i and q so that the carrier lies still along i, and writes its amplitude to `video`.
void sc_am_detector_run(sc_am_detector *detector, float *i, float *q, float *video);

/// The carrier's amplitude, averaged over some lines.
float sc_am_detector_mean(const sc_am_detector *detector);
