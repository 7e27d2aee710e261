// SPDX-License-Identifier: GPL-3.0-or-later
// The long pulse that begins each frame of the modes that have no header.
#pragma once

#include "sstv/receive/sync/line_tracker.h"

/// A frame pulse hides line pulses, so it is looked for this far above the first one heard.
enum { SC_LINES_ABOVE = 3 };

/// Examines the lines that are wholly past, from number `*next` on, for a frame pulse after the
/// time `earliest`. At one, gives the new frame's start, whose `earliest` is the pulse's time.
/// `mode` is that of the lines, and with `keep_mode` that of the frame too.
bool sc_find_frame(const sc_baseband *signal, const sc_sstv_lines *lines, const sc_sstv_mode *mode,
                   bool keep_mode, double earliest, int *next, sc_line_start *frame);
