// SPDX-License-Identifier: GPL-3.0-or-later
// How much each row of a picture differs from the next. Noise, clicks, beats, echoes and ragged
// timing all add to that, so it shows whether a step has helped.
#pragma once

#include "sstv/receive/sync/time_base.h"

/// The mean difference from the row above, in levels.
double sc_roughness(const sc_baseband *signal, const sc_time_base *base);
