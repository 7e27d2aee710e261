// SPDX-License-Identifier: GPL-3.0-or-later
// Lines of the wrong length come from a wrong clock, slow pixels, a pause, or another program's
// form of the mode. The pulses cannot tell which. The picture can, since its planes have their
// edges in the same places, and so can the tones, which only a clock moves.
#pragma once

#include "sstv/receive/sync/time_base.h"

/// `base` has the proper layout, its lines timed, and its tuning as it is for a wrong clock.
sc_line_layout sc_choose_layout(const sc_time_base *base, const sc_baseband *signal);
