// SPDX-License-Identifier: GPL-3.0-or-later
// The maximum-likelihood frequency and slope of one tone. It uses the tone's phase, and so is ten
// times as exact as a line through the pitches of short frames.
#pragma once

#include "sstv/tuner/window.h"

/// The tone fills the samples from `first` to before `end`, and is within 20 Hz of `near_hz` in the
/// middle of them.
sc_chirp sc_chirp_fit(const sc_window *window, int first, int end, double near_hz);
