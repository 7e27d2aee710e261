// SPDX-License-Identifier: GPL-3.0-or-later
// Smoothing by the a-trous transform: a cascade of five-tap B-spline filters whose taps lie ever
// further apart. Each stage halves the bandwidth.
#pragma once

/// The longest row that can be smoothed, and the most stages.
enum { SC_ROW_ROOM = 1400, SC_MOST_STAGES = 8 };

/// Copies a row, with `reach` places of its mirror image before and after it.
void sc_mirror_row(const float *row, int count, int reach, float *wider);

/// Runs the stages from number `first` up to but not including `end`. `out` may be `in`.
void sc_atrous_smooth(const float *in, int count, int first, int end, float *out);

/// The share of white noise that so many stages pass.
double sc_atrous_bandwidth(int stages);

/// The number of stages whose bandwidth is nearest to `share`.
int sc_atrous_stages(double share);
