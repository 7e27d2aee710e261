// SPDX-License-Identifier: GPL-3.0-or-later
// Takes steady carriers out of a picture's signal.
//
// A notch would take out the picture's own energy at that frequency too. But the wanted signal has
// a steady envelope, so what is subtracted here is just so much as makes it steady again.
#pragma once

#include "sstv/receive/baseband.h"

/// Works in place on the samples from `start` to `end`. Does nothing if there is no memory.
void sc_cancel_carriers(sc_baseband *signal, int64_t start, int64_t end);
