// SPDX-License-Identifier: GPL-3.0-or-later
// Eight floats as one value, for loops that the compiler would not vectorise by itself.
#pragma once

#include "base/memory.h"
#include "base/simd.h"

#include <stdlib.h>
#include <string.h>

enum { SC_LANES = 8, SC_TV_LINE_FLOATS = 16 };

/// May point anywhere in an array of floats.
typedef float sc_lanes
    __attribute__((vector_size(SC_LANES * sizeof(float)), aligned(sizeof(float)), may_alias));

#ifdef __clang__
#define SC_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef int sc_lane_numbers __attribute__((vector_size(SC_LANES * sizeof(int))));
#define SC_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, __extension__(sc_lane_numbers){__VA_ARGS__})
#endif

/// Sums the lanes of each of eight values. Only the last step crosses the halves, which is slow.
SC_INLINE void sc_lanes_total(const sc_lanes *values, float *totals)
{
    sc_lanes sums[SC_LANES / 2];
    for (int count = 4; count >= 2; count /= 2, values = sums)
        for (int i = 0; i < count; i++) {
            const sc_lanes a = values[2 * i], b = values[2 * i + 1];
            sums[i] = SC_SHUFFLE(a, b, 0, 2, 8, 10, 4, 6, 12, 14) +
                      SC_SHUFFLE(a, b, 1, 3, 9, 11, 5, 7, 13, 15);
        }
    *(sc_lanes *)totals = SC_SHUFFLE(sums[0], sums[1], 0, 1, 2, 3, 8, 9, 10, 11) +
                          SC_SHUFFLE(sums[0], sums[1], 4, 5, 6, 7, 12, 13, 14, 15);
}

static inline size_t sc_round_up(size_t count, size_t multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

/// Zeroed floats for free(), starting on a cache line of SC_TV_LINE_FLOATS; or NULL and an error.
static inline float *sc_lanes_allocate(size_t count, sc_error *error)
{
    count = sc_round_up(count, SC_TV_LINE_FLOATS);
    float *floats = (float *)sc_allocate_signal(count, sizeof(float), error);
    if (floats)
        memset(floats, 0, count * sizeof(float));
    return floats;
}
