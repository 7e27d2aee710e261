// SPDX-License-Identifier: GPL-3.0-or-later
// Measurements around one sync pulse. They assume nothing about the signal's level or offset.
// Positions are in samples from video[0], and may be negative.
#pragma once

#include <stdbool.h>

/// The line periods that are taken: computers that count 224 subcarrier cycles are the shortest.
#define SC_TV_SHORTEST_LINE_US 61.5
#define SC_TV_LONGEST_LINE_US 66.0

/// Small enough to be passed in registers.
typedef struct {
    const float *video;
    float per_us;  ///< samples
    float sync_us; ///< the width of this signal's line sync
} sc_tv_sync_probe;

typedef struct {
    bool found;     ///< it has the shape of a line sync; if not, the rest means nothing
    double late;    ///< how far the leading edge is behind where it was expected, in samples
    float blanking; ///< the level of the back porch
    float height;   ///< from the sync tip up to that
} sc_tv_sync_pulse;

/// A bell-shaped window over -1 to 1. It is smooth so that no subcarrier leaks through it.
static inline float sc_tv_sync_window(float x)
{
    const float parabola = 1 - x * x;
    return parabola * parabola;
}

/// The mean level from `from_us` to `to_us` after `at`, under that window.
float sc_tv_sync_level(sc_tv_sync_probe probe, double at, double from_us, double to_us);

/// The middles of the lowest and the highest stretch as long as a line sync, among those that
/// start within `span` samples of `from`: a line at most. They are good to half a microsecond.
typedef struct {
    double lowest, highest;
} sc_tv_sync_extremes;

sc_tv_sync_extremes sc_tv_sync_search(sc_tv_sync_probe probe, double from, double span);

/// Measures the pulse whose leading edge is expected at `at`.
sc_tv_sync_pulse sc_tv_sync_measure(sc_tv_sync_probe probe, double at);

/// Measures again at the edge that was found, until that stands still. `late` counts from `at`.
/// A pulse with no leading edge nearby is not found.
sc_tv_sync_pulse sc_tv_sync_home_in(sc_tv_sync_probe probe, double at);

/// The mean level where the half line that starts at `at` would have a broad pulse.
float sc_tv_sync_broad_level(sc_tv_sync_probe probe, double at);
