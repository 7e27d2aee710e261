// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/peak.h"

#include "kernels/support/vector.h"

#include <math.h>

enum { AT_ONCE = 4, STRIDE = AT_ONCE * SC_WIDTH }; // vectors, so that no sum waits for itself

SC_DEFINE_KERNEL(float, sc_peak_of_sums, const float *const *rows, size_t row_count, size_t count)
{
    sc_floats peaks = sc_splat(-INFINITY);
    // The last stride overlaps the one before it.
    for (size_t done = 0; count >= STRIDE && done < count; done += STRIDE) {
        const size_t first = done + STRIDE <= count ? done : count - STRIDE;
        sc_floats sums[AT_ONCE];
        sc_clear(sums, AT_ONCE);
        for (size_t row = 0; row < row_count; row++) {
            SC_UNROLLED
            for (int i = 0; i < AT_ONCE; i++)
                sums[i] += sc_load(rows[row] + first + i * SC_WIDTH);
        }
        SC_UNROLLED
        for (int i = 0; i < AT_ONCE; i++)
            peaks = sc_greater(sums[i], peaks);
    }
    float peak = -INFINITY;
    for (int lane = 0; lane < SC_WIDTH; lane++)
        peak = peaks[lane] > peak ? peaks[lane] : peak;
    for (size_t i = 0; count < STRIDE && i < count; i++) {
        float sum = 0;
        for (size_t row = 0; row < row_count; row++)
            sum += rows[row][i];
        peak = sum > peak ? sum : peak;
    }
    return peak;
}
