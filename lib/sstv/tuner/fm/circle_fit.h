// SPDX-License-Identifier: GPL-3.0-or-later
// An FM signal runs round a circle. When its carrier rests at 0 Hz, taking the radio's spike away
// takes the carrier too, and the circle's centre shows how much to put back.
#pragma once

#include "sstv/tuner/window.h"

/// Moves the centre of the window's circle to the origin, as far as the noise lets it be known.
/// `noise` is the whole power of that.
void sc_circle_centre(sc_window *window, double noise);
