// SPDX-License-Identifier: GPL-3.0-or-later
// Where every line of a picture lies in the signal, how it is tuned, and how noisy it is.
#pragma once

#include "sstv/receive/sync/line_layout.h"
#include "sstv/receive/sync/sync_pulse.h"
#include "sstv/receive/sync_event.h"

typedef struct {
    double time;      ///< at which its sync pulse begins, in baseband samples
    double offset_hz; ///< tuning error
    double power;     ///< of the sync pulses about here; 0 if it has not been measured
    double noise;     ///< likewise, in 1 Hz
    bool heard;
    bool jumps; ///< samples were lost or repeated since the line before
} sc_timed_line;

typedef struct {
    const sc_sstv_mode *mode;
    sc_sstv_manner manner;
    sc_line_layout layout;
    sc_rhythm rhythm; ///< as the layout has it
    sc_pulse_model pulse;
    double period;
    /// The variance, in samples, by which echoes are taken to move a pulse from its line.
    double echo_variance;
    double echoed_snr_db; ///< what the SNR would be but for echoes; NaN if there are none
    bool fitted;
    int first, end; ///< the lines that there are
    sc_timed_line line[SC_MAX_LINES];
} sc_time_base;

void sc_time_base_start(sc_time_base *base, const sc_sstv_mode *mode, sc_sstv_manner manner);

/// `number` is that of any line at first, and of the next one after that.
void sc_time_base_add(sc_time_base *base, int number, const sc_sstv_line *line);

/// Times the line last added, from its pulse and the line before.
void sc_time_base_follow(sc_time_base *base, const sc_baseband *signal);

/// The mean over the lines.
double sc_time_base_offset_hz(const sc_time_base *base);

/// The median of the fitted lines that were heard, with the noise in 2500 Hz. NaN without pulses.
double sc_time_base_snr_db(const sc_time_base *base);

/// The time of the point `after` samples, at the proper speed, from the start of a line's pulse.
double sc_time_base_at(const sc_time_base *base, int line, double after);
