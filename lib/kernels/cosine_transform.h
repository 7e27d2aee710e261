// SPDX-License-Identifier: GPL-3.0-or-later
// The cosine transform of 8 or 16 points, in each lane at once, by Lee's method. Either way, the
// result is sqrt(size / 2) times the orthonormal one, which callers can allow for at no cost.
// With a constant size, the loops unroll and the points stay in registers.
#pragma once

#include "kernels/support/vector.h"

#include <math.h>
#include <stdbool.h>

enum { SC_MOST_COSINES = 16 };

/// Entry half + i is 1 / (2 cos((i + 0.5) pi / (2 half))).
static const float sc_half_secants[SC_MOST_COSINES] = {
    0,           0.70710678f, 0.54119610f, 1.30656296f, 0.50979558f, 0.60134489f,
    0.89997622f, 2.56291545f, 0.50241929f, 0.52249861f, 0.56694403f, 0.64682178f,
    0.78815462f, 1.06067769f, 1.72244710f, 5.10114862f};

SC_INLINE void sc_cosine_copy(const int size, const sc_floats *points, sc_floats *copy)
{
    SC_UNROLLED
    for (int i = 0; i < size; i++)
        copy[i] = points[i];
}

/// Folds each group of 2 * half points into sums and differences, or does the transpose of that.
SC_INLINE void sc_cosine_fold(const int size, const int half, const bool back, sc_floats *points)
{
    sc_floats was[SC_MOST_COSINES];
    sc_cosine_copy(size, points, was);
    SC_UNROLLED
    for (int n = 0; n < size / 2; n++) {
        const int i = n % half, near = 2 * n - i, far = near + 2 * (half - i) - 1;
        const float factor = sc_half_secants[half + i];
        if (back) {
            points[near] = was[near] + factor * was[near + half];
            points[far] = was[near] - factor * was[near + half];
        } else {
            points[near] = was[near] + was[far];
            points[near + half] = factor * (was[near] - was[far]);
        }
    }
}

/// Weaves the transforms of a group's two halves into one, or does the transpose of that.
SC_INLINE void sc_cosine_weave(const int size, const int half, const bool back, sc_floats *points)
{
    sc_floats was[SC_MOST_COSINES];
    sc_cosine_copy(size, points, was);
    SC_UNROLLED
    for (int n = 0; n < size / 2; n++) {
        const int i = n % half, sum = 2 * n - i, difference = sum + half;
        points[back ? sum : 2 * n] = was[back ? 2 * n : sum];
        points[back ? difference : 2 * n + 1] = was[back ? 2 * n + 1 : difference];
        if (back && i > 0)
            points[difference] += was[2 * n - 1];
        else if (!back && i + 1 < half)
            points[2 * n + 1] += was[difference + 1];
    }
}

SC_INLINE void sc_cosine_transform(const int size, sc_floats *points)
{
    SC_UNROLLED
    for (int half = size / 2; half >= 1; half /= 2)
        sc_cosine_fold(size, half, false, points);
    SC_UNROLLED
    for (int half = 2; half < size; half *= 2)
        sc_cosine_weave(size, half, false, points);
    points[0] *= (float)M_SQRT1_2;
}

SC_INLINE void sc_cosine_restore(const int size, sc_floats *points)
{
    points[0] *= (float)M_SQRT1_2;
    SC_UNROLLED
    for (int half = size / 2; half >= 2; half /= 2)
        sc_cosine_weave(size, half, true, points);
    SC_UNROLLED
    for (int half = 1; half < size; half *= 2)
        sc_cosine_fold(size, half, true, points);
}
