// SPDX-License-Identifier: GPL-3.0-or-later
// Order statistics, by Hoare's selection.
#pragma once

/// The value that `rank` others are below, from 0 to count - 1. Reorders the values.
float sc_nth_smallest(float *values, int count, int rank);

/// `count` is at least 1. Reorders the values.
static inline float sc_median(float *values, int count)
{
    return sc_nth_smallest(values, count, count / 2);
}
