// SPDX-License-Identifier: GPL-3.0-or-later
// What a report can say was wrong with a signal. docs/blocks/receive.md explains the words.
#pragma once

#include "picture/run.h"
#include "sstv/receive/sync/time_base.h"

#define SC_FAULT_MISTUNED "mistuned"
#define SC_FAULT_WRONG_SIDEBAND "wrong-sideband"
#define SC_FAULT_CLOCK "wrong-clock"
#define SC_FAULT_44K_AS_48K "44.1k-as-48k"
#define SC_FAULT_48K_AS_44K "48k-as-44.1k"
#define SC_FAULT_WRONG_HEADER "wrong-header"
#define SC_FAULT_PIXEL_RATE "wrong-pixel-rate"
#define SC_FAULT_PAUSES "pauses"
#define SC_FAULT_PHASE_RESETS "phase-resets"
#define SC_FAULT_DISTORTION "distortion"

#define SC_FAULT_CARRIER "carrier"
#define SC_FAULT_ECHOES "echoes"
#define SC_FAULT_FADING "selective-fading"
#define SC_FAULT_OUT_OF_MEMORY "out-of-memory"

void sc_add_fault(sc_report *report, const char *fault);

/// Those of the sender and of the settings, which a fitted time base shows.
void sc_add_timing_faults(sc_report *report, const sc_time_base *base);
