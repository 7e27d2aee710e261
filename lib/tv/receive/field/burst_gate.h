// SPDX-License-Identifier: GPL-3.0-or-later
// Measures what one colour standard would have on the back porch.
#pragma once

#include "tv/receive/lock/line_lock.h"

/// Two complex amplitudes, in volts peak at the standard sync height, against an oscillator of the
/// standard's frequency whose phase is 0 at the line's `sample`.
/// PAL and NTSC: the burst, and its first moment in time, in seconds. SECAM: the rest frequency,
/// early and SC_SECAM_GATE_SPACING_US later.
typedef struct {
    float re[2], im[2];
} sc_gated_burst;

#define SC_SECAM_GATE_SPACING_US 1.4

typedef struct {
    const sc_tv_standard *standard;
    double middle;    ///< of the burst, in samples from the sync's leading edge
    double spread_s2; ///< the window's second moment
    int first;        ///< of the taps, in samples from the line's `sample`
    size_t length;
    float *taps;
    float leaks[4]; ///< what a steady level of 1 gives
} sc_burst_gate;

bool sc_burst_gate_init(sc_burst_gate *gate, const sc_tv_standard *standard, double rate_hz,
                        sc_error *error);
void sc_burst_gate_free(sc_burst_gate *gate);

/// `shift` moves the gate by that many samples, and the oscillator with it.
sc_gated_burst sc_burst_gate_measure(const sc_burst_gate *gate, const sc_locked_line *line,
                                     int shift);
