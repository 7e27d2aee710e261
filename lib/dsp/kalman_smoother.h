// SPDX-License-Identifier: GPL-3.0-or-later
// A Rauch-Tung-Striebel smoother for a quantity that has a steady slope and a random walk. The size
// of the walk is chosen by likelihood, and a few wild readings do not upset it.
#pragma once

#include <stdbool.h>

enum { SC_MOST_READINGS = 1536 };

typedef struct {
    double value;
    double variance; ///< INFINITY where there was nothing to measure
    bool jumps;      ///< the true value may have changed by any amount since the reading before
} sc_reading;

/// Writes the likeliest value at each of 1 to SC_MOST_READINGS readings. Returns the slope.
double sc_kalman_smooth(const sc_reading *readings, int count, double *smooth);
