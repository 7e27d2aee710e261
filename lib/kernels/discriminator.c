// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/discriminator.h"

#include "base/simd.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

// VOLK 2.5 has atan2 only as a loop over the C library's.
SC_INLINE float angle_turns(float y, float x)
{
    const bool steep = fabsf(y) > fabsf(x);
    const float slope = (steep ? fabsf(x) : fabsf(y)) / ((steep ? fabsf(y) : fabsf(x)) + FLT_MIN);
    const float s = slope * slope;
    // Abramowitz and Stegun 4.4.47.
    const float rad =
        slope *
        (0.9998660f + s * (-0.3302995f + s * (0.1801410f + s * (-0.0851330f + s * 0.0208351f))));
    float turns = rad * (float)(0.5 / M_PI);
    turns = steep ? 0.25f - turns : turns;
    turns = x < 0 ? 0.5f - turns : turns;
    return copysignf(turns, y);
}

SC_DEFINE_KERNEL(void, sc_discriminate, const float *i, const float *q, float *turns, size_t count)
{
#pragma omp simd
    for (ptrdiff_t n = 0; n < (ptrdiff_t)count; n++)
        turns[n] =
            angle_turns(q[n] * i[n - 1] - i[n] * q[n - 1], i[n] * i[n - 1] + q[n] * q[n - 1]);
}
