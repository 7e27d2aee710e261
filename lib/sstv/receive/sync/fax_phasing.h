// SPDX-License-Identifier: GPL-3.0-or-later
// Fax begins with white phasing lines, which have pulses like any other but are not picture.
#pragma once

#include "sstv/receive/sync/time_base.h"

/// Drops them, and chooses the form of the mode that holds what is left. Other modes only lose any
/// lines beyond their last.
void sc_drop_phasing_lines(sc_time_base *base, const sc_baseband *signal);
