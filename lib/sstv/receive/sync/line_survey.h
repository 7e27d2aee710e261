// SPDX-License-Identifier: GPL-3.0-or-later
// Checks a header against the lines that follow it. A code can be misread or sent wrongly, and a
// sloppy sender's lines can be much longer or shorter than its mode's.
#pragma once

#include "sstv/receive/acquire/line_start.h"
#include "sstv/receive/baseband.h"

/// The most signal after a header that is looked at.
enum { SC_SURVEY_S = 13 };

typedef enum { SC_TOO_FEW_PULSES, SC_LINES_AGREE, SC_LINES_DIFFER } sc_survey_result;

/// Gives `start` the mode and the period that best explain the pulses since its header. With
/// `keep_mode`, only the period may change.
sc_survey_result sc_survey_lines(const sc_baseband *signal, bool keep_mode, sc_line_start *start);
