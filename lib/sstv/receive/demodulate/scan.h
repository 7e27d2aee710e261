// SPDX-License-Identifier: GPL-3.0-or-later
// One scan of one plane: cut from the signal, with its noise measured.
#pragma once

#include "dsp/atrous.h"
#include "sstv/receive/demodulate/pixel_filter.h"
#include "sstv/receive/sync/time_base.h"

typedef struct {
    const sc_pixel_filter *filter;
    const sc_sstv_band *band;
    /// The signal at the edges of the pixels and evenly between, in tune, at the proper speed, and
    /// with mid grey at 0 Hz.
    float *re, *im;
    float *noise; ///< at each of those samples, in 1 Hz; negated under a static crash
    float snr;    ///< power over noise in 1 Hz, for the scan as a whole
    float sync_amplitude;
    float stretch; ///< as in the line's layout
} sc_scan;

static inline int sc_scan_samples(const sc_pixel_filter *filter)
{
    return filter->width * filter->samples + 1;
}

static inline double sc_scan_rate_hz(const sc_scan *scan)
{
    return scan->filter->pixel_hz * scan->filter->samples / scan->stretch;
}

/// The stages of sc_atrous_smooth() that leave about this bandwidth.
static inline int sc_scan_stages(const sc_scan *scan, double bandwidth_hz)
{
    return sc_atrous_stages(bandwidth_hz / sc_scan_rate_hz(scan));
}

/// Fills the scan's arrays from the signal that begins `after` samples from a line's pulse.
void sc_scan_cut(sc_scan *scan, const sc_baseband *signal, const sc_time_base *base, int line,
                 double after);

/// Measures the noise along the scan, and blanks static crashes.
void sc_scan_assess(sc_scan *scan, const sc_timed_line *line);
