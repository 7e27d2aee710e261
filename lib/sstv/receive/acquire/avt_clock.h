// SPDX-License-Identifier: GPL-3.0-or-later
// AVT has no sync pulses. Its whole time base is taken from the countdown in its header.
#pragma once

#include "sstv/receive/acquire/header_finder.h"
#include "sstv/receive/acquire/line_start.h"

/// How long after any of the header's VIS codes its countdown is sure to be over.
double sc_avt_wait_ms(const sc_header *header);

/// Finds the countdown that follows `header`, and corrects the times in `start` by it. False if
/// there is none, or no memory.
bool sc_avt_lock(const sc_baseband *signal, const sc_header *header, sc_line_start *start);
