// SPDX-License-Identifier: GPL-3.0-or-later
// A product detector: one sideband to audio, at a steady level.
#pragma once

#include "sstv/tuner/window.h"

typedef struct sc_sideband_detector sc_sideband_detector;

sc_sideband_detector *sc_sideband_detector_create(sc_transforms *transforms, sc_error *error);
void sc_sideband_detector_destroy(sc_sideband_detector *detector);

/// Writes a block of audio. The carrier's phase is `turns` at the middle of the window, and
/// `amplitude` is what the window's samples were divided by.
void sc_sideband_detector_run(sc_sideband_detector *detector, const sc_window *window,
                              double amplitude, sc_chirp carrier, double turns, int side,
                              float *audio);
