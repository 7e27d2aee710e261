// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/tv_denoise.h"

#include "base/number.h"

#include <string.h>

enum { WINDOW = SC_TV_MOVEMENT_WINDOW };

SC_DEFINE_KERNEL(void, sc_tv_add_movement, const float *restrict now, const float *restrict before,
                 float weight, float *restrict movement, float *restrict scratch, size_t count)
{
    memset(scratch, 0, WINDOW / 2 * sizeof *scratch);
    memset(scratch + WINDOW / 2 + count, 0, WINDOW * sizeof *scratch);
    for (size_t x = 0; x < count; x++)
        scratch[WINDOW / 2 + x] = now[x] - before[x];
    for (size_t x = 0; x < count + WINDOW; x++)
        scratch[x] = (scratch[x] + scratch[x + 1]) + (scratch[x + 2] + scratch[x + 3]);
    for (size_t x = 0; x < count; x++) {
        const float sum = (scratch[x] + scratch[x + 4]) + (scratch[x + 8] + scratch[x + 12]);
        movement[x] += weight * sum * sum;
    }
}

SC_DEFINE_KERNEL(void, sc_tv_average, const float *row, const float *movement, float most,
                 float *mean, size_t stride, size_t count)
{
    float *frames = mean + 3 * stride;
#pragma omp simd
    for (size_t x = 0; x < count; x++) {
        const float moved = sc_clampf(movement[x], 0, 1), doubt = moved * moved * moved * moved;
        const float still = sc_clampf(frames[x] + 1, 1, most);
        const float part = 1 / still > doubt ? 1 / still : doubt;
        frames[x] = 1 / part;
        for (size_t plane = 0; plane < 3; plane++)
            mean[plane * stride + x] += part * (row[plane * stride + x] - mean[plane * stride + x]);
    }
}

SC_DEFINE_KERNEL(void, sc_tv_core, const float *const in[5], const float *frames, float noise,
                 float *out, size_t count)
{
    const float *a = in[0], *b = in[1], *middle = in[2], *d = in[3], *e = in[4];
#pragma omp simd
    for (size_t x = 0; x < count; x++) {
        const float detail = (10 * middle[x] - 4 * (b[x] + d[x]) - (a[x] + e[x])) / 16;
        out[x] = middle[x] - detail * noise / (noise + frames[x] * detail * detail);
    }
}
