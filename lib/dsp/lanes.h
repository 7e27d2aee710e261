// SPDX-License-Identifier: GPL-3.0-or-later
// Eight floats as one value, for loops that the compiler would not vectorise by itself.
#pragma once

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

enum { SC_LANES = 8, SC_LINE_FLOATS = 16 };

/// May point anywhere in an array of floats.
typedef float sc_lanes
    __attribute__((vector_size(SC_LANES * sizeof(float)), aligned(sizeof(float)), may_alias));

static inline size_t sc_round_up(size_t count, size_t multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

/// Zeroed floats for free(), starting on a cache line of SC_LINE_FLOATS; or NULL and an error.
static inline float *sc_lanes_allocate(size_t count, sc_error *error)
{
    const size_t size = sc_round_up(count, SC_LINE_FLOATS) * sizeof(float);
    float *floats = (float *)aligned_alloc(SC_LINE_FLOATS * sizeof(float), size);
    if (floats)
        memset(floats, 0, size);
    else
        sc_fail(error, "out of memory");
    return floats;
}
