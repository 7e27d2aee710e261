// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/atrous.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <string.h>

SC_MULTIVERSION(void, sc_mirror_row, (const float *row, int count, int reach, float *wider),
                (row, count, reach, wider))
{
    memcpy(wider + reach, row, (size_t)count * sizeof *row);
    const int inside = sc_min(reach, count);
#pragma omp simd
    for (int i = 0; i < inside; i++) {
        wider[reach - 1 - i] = row[i];
        wider[reach + count + i] = row[count - 1 - i];
    }
    for (int i = inside; i < reach; i++) {
        wider[reach - 1 - i] = row[count - 1];
        wider[reach + count + i] = row[0];
    }
}

SC_MULTIVERSION(void, sc_atrous_smooth,
                (const float *in, int count, int first, int end, float *out),
                (in, count, first, end, out))
{
    float wider[SC_ROW_ROOM + (2 << SC_MOST_STAGES)];
    if (first >= end)
        memmove(out, in, (size_t)count * sizeof *in);
    for (int stage = first; stage < end; stage++, in = out) {
        const int gap = 1 << stage;
        sc_mirror_row(in, count, 2 * gap, wider);
        for (int i = 0; i < count; i++)
            out[i] = 0.0625f * (wider[i] + wider[i + 4 * gap]) +
                     0.25f * (wider[i + gap] + wider[i + 3 * gap]) + 0.375f * wider[i + 2 * gap];
    }
}

double sc_atrous_bandwidth(int stages)
{
    return stages == 0 ? 1 : stages == 1 ? 0.273 : ldexp(0.49, -stages);
}

int sc_atrous_stages(double share)
{
    return (int)sc_clampf((float)(log2(0.5 / share) + 0.5), 0, SC_MOST_STAGES);
}
