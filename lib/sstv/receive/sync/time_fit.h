// SPDX-License-Identifier: GPL-3.0-or-later
// Times the lines of a picture exactly, from all its pulses together.
#pragma once

#include "sstv/receive/sync/time_base.h"

/// Turns the sync separator's times and tunings into exact ones, and finds the lines' layout. The
/// mode may become one of its dialects.
void sc_time_base_fit(sc_time_base *base, const sc_baseband *signal);
