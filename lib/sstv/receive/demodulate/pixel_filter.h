// SPDX-License-Identifier: GPL-3.0-or-later
// From a scan's samples to its pixels.
//
// A pixel is a steady level for its time, so what is sent has images of the row's spectrum at each
// multiple of the pixel rate, and the radio cuts off most of them. The filter is the least-squares
// inverse of both: it weighs the images that are left, and undoes the droop.
#pragma once

#include "sstv/mode.h"

/// The variance of a pixel of which nothing is known.
#define SC_LOST 1e9f

enum { SC_PIXEL_REACH = 8, SC_NOISE_LAGS = 16 };

typedef struct {
    int width;
    int samples; ///< to a pixel
    bool am;
    double pixel_hz;
    float equaliser[SC_PIXEL_REACH + 1];
    /// The covariance of pixels so far apart, for phase (or amplitude) noise that would have a
    /// variance of 1 when averaged over a pixel.
    float noise[SC_NOISE_LAGS];
} sc_pixel_filter;

void sc_pixel_filter_init(sc_pixel_filter *filter, int width, double scan_ms, bool am);

/// The variance, in levels, when the signal has the power of the noise in 1 Hz.
double sc_pixel_variance(const sc_pixel_filter *filter, const sc_sstv_band *band);

/// `steps` are the phase gained from each sample to the next, or the amplitude between the two.
/// Each pixel is a weighted mean of them.
void sc_pixel_filter_run(const sc_pixel_filter *filter, const float *steps, float *pixels);
