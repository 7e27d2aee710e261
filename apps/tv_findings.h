// SPDX-License-Identifier: GPL-3.0-or-later
// Tells the user what tv-decode has found, on standard error, each time that it changes.
#pragma once

#include "tv/receive/atv_demodulator.h"
#include "tv/receive/composite_decoder.h"

/// All zero has told nothing yet.
typedef struct {
    sc_atv_finding radio;
    sc_composite_signal video;
} app_tv_findings;

void app_tv_tell_radio(app_tv_findings *told, sc_atv_finding finding, bool wants_sound);

/// `named` is the standard that the user gave.
void app_tv_tell_video(app_tv_findings *told, sc_composite_signal signal, const sc_report *report,
                       const char *named);
