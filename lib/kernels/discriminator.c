// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/discriminator.h"

#include "base/simd.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/// Abramowitz and Stegun 4.4.47 and 4.4.49: an arctangent over its argument, from that one's
/// square.
SC_INLINE float quick_series(float s)
{
    return 0.9998660f + s * (-0.3302995f + s * (0.1801410f + s * (-0.0851330f + s * 0.0208351f)));
}

SC_INLINE float fine_series(float s)
{
    const float tail =
        -0.0752896400f + s * (0.0429096138f + s * (-0.0161657367f + s * 0.0028662257f));
    return 1 + s * (-0.3333314528f +
                    s * (0.1999355085f + s * (-0.1420889944f + s * (0.1065626393f + s * tail))));
}

// VOLK 2.5 has atan2 only as a loop over the C library's.
SC_INLINE float angle_turns(float y, float x, bool fine)
{
    const bool steep = fabsf(y) > fabsf(x);
    const float slope = (steep ? fabsf(x) : fabsf(y)) / ((steep ? fabsf(y) : fabsf(x)) + FLT_MIN);
    const float rad = slope * (fine ? fine_series(slope * slope) : quick_series(slope * slope));
    float turns = rad * (float)(0.5 / M_PI);
    turns = steep ? 0.25f - turns : turns;
    turns = x < 0 ? 0.5f - turns : turns;
    return copysignf(turns, y);
}

SC_INLINE void discriminate(const float *i, const float *q, float *turns, size_t count, bool fine)
{
#pragma omp simd
    for (ptrdiff_t n = 0; n < (ptrdiff_t)count; n++)
        turns[n] =
            angle_turns(q[n] * i[n - 1] - i[n] * q[n - 1], i[n] * i[n - 1] + q[n] * q[n - 1], fine);
}

SC_DEFINE_KERNEL(void, sc_discriminate, const float *i, const float *q, float *turns, size_t count)
{
    discriminate(i, q, turns, count, false);
}

SC_DEFINE_KERNEL(void, sc_discriminate_finely, const float *i, const float *q, float *turns,
                 size_t count)
{
    discriminate(i, q, turns, count, true);
}
