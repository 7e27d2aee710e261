// SPDX-License-Identifier: GPL-3.0-or-later
// Some senders start each tone from the same phase. The pulses are timed by the phase of the tones
// beside them, which is then out by a fixed angle.
#pragma once

#include "sstv/receive/sync/time_base.h"

/// Turns the flanks of the pulse's model, if the pulses match it much better so. Their times are
/// then still to be corrected.
void sc_allow_for_phase_resets(sc_time_base *base, const sc_baseband *signal);
