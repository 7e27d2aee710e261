// SPDX-License-Identifier: GPL-3.0-or-later
// Estimates that a few wild values do not upset.
#pragma once

#include <stdbool.h>

/// Reorders the values. `count` is at least 1.
float sc_median(float *values, int count);

/// One value for each line of a picture, and how far it can be trusted.
typedef struct {
    double value;
    double variance; ///< INFINITY where there was nothing to measure
    bool jumps;      ///< the true value may have changed by any amount since the line before
} sc_reading;

/// Takes the truth to be a steady slope and a random walk, finds the size of walk that best
/// explains the readings, and writes the likeliest value for each line. Returns the slope.
double sc_smooth_readings(const sc_reading *readings, int count, double *smooth);
