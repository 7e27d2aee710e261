// SPDX-License-Identifier: GPL-3.0-or-later
// Undoes the echoes of a fading path, and the tilt of a radio's audio.
//
// Either makes the envelope follow the tone, whereas what was sent had a steady one. So for each
// moment this finds the short filter that makes the envelope steady again.
#pragma once

#include "sstv/receive/baseband.h"

/// Works in place on the samples from `start` to `end`. Does nothing if their envelope does not
/// follow the tone, or if there is no memory.
void sc_equalise_fading(sc_baseband *signal, int64_t start, int64_t end);
