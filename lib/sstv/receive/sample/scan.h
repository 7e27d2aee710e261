// SPDX-License-Identifier: GPL-3.0-or-later
// One scan of one plane: cut from the signal, and demodulated into levels from 0 to 255.
#pragma once

#include "sstv/receive/sample/pixel_filter.h"
#include "sstv/receive/sample/time_base.h"

/// The variance of a pixel of which nothing is known.
#define SC_LOST 1e9f

typedef struct {
    const sc_pixel_filter *filter;
    const sc_sstv_band *band;
    /// The signal at the edges of the pixels and evenly between, in tune, at the proper speed, and
    /// with mid grey at 0 Hz.
    float *re, *im;
    float *noise; ///< at each of those samples, in 1 Hz; negated under a static crash
    float snr;    ///< power over noise in 1 Hz, for the scan as a whole
    float sync_amplitude;
} sc_scan;

static inline int sc_scan_samples(const sc_pixel_filter *filter)
{
    return filter->width * filter->samples + 1;
}

/// Fills the scan's arrays from the signal that begins `after` samples from a line's pulse.
void sc_scan_cut(sc_scan *scan, const sc_baseband *signal, const sc_time_base *base, int line,
                 double after);

/// Measures the noise along the scan, and blanks static crashes.
void sc_scan_assess(sc_scan *scan, const sc_timed_line *line);

typedef struct {
    float *levels, *variance, *unsteady; ///< as in sc_level_plane
} sc_scan_row;

/// The noise in the levels is `variance` times that of the scan's filter. With an `expected` row
/// the detector follows it, and so holds on to a much weaker signal.
void sc_scan_demodulate(const sc_scan *scan, const float *expected, const sc_scan_row *row);

/// With no regard for noise or the envelope, as behind a limiter.
void sc_scan_demodulate_plainly(const sc_scan *scan, float *levels);
