// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/noise_reducer.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

enum { MOST_FRAMES = 8, WINDOW = 15, REACH = WINDOW / 2 };

#define TOLERABLE_NOISE 0.02f // 34 dB down: averaging stops here
#define HEAVY_NOISE 0.07f     // what is left of this much gets the full softening

// The sum of a change over the window around each pixel. Noise mostly cancels; movement does not.
SC_INLINE void add_movement(const float *now, const float *before, float weight,
                            float *restrict movement)
{
    float change[SC_TV_WIDTH + WINDOW] = {0};
    for (int x = 0; x < SC_TV_WIDTH; x++)
        change[REACH + x] = now[x] - before[x];
    for (int x = 0; x < SC_TV_WIDTH; x++) {
        float sum = 0;
        for (int i = 0; i < WINDOW; i++)
            sum += change[x + i];
        movement[x] += weight * sum * sum;
    }
}

SC_VECTORISED static void average(sc_yuv_row *restrict mean, float least_part, float noise,
                                  sc_yuv_row *restrict row)
{
    // Scaled so that noise alone seldom reaches 1. Demodulation doubles the colour's noise power.
    const float weight = 1 / (16 * WINDOW * noise * noise);
    float movement[SC_TV_WIDTH] = {0};
    add_movement(row->y, mean->y, weight, movement);
    add_movement(row->u, mean->u, weight / 2, movement);
    add_movement(row->v, mean->v, weight / 2, movement);
    for (int x = 0; x < SC_TV_WIDTH; x++) {
        const float part = sc_clampf(movement[x] * movement[x], least_part, 1);
        row->y[x] = mean->y[x] += part * (row->y[x] - mean->y[x]);
        row->u[x] = mean->u[x] += part * (row->u[x] - mean->u[x]);
        row->v[x] = mean->v[x] += part * (row->v[x] - mean->v[x]);
    }
}

// Moves each value `part` of the way to a binomial mean of itself and others `spacing` apart.
SC_INLINE void soften_plane(float *values, int spacing, float part)
{
    float before[SC_TV_WIDTH];
    memcpy(before, values, sizeof before);
    for (int x = 2 * spacing; x < SC_TV_WIDTH - 2 * spacing; x++) {
        const float near = before[x - spacing] + before[x + spacing];
        const float far = before[x - 2 * spacing] + before[x + 2 * spacing];
        values[x] += part * (4 * near + far - 10 * before[x]) / 16;
    }
}

SC_VECTORISED static void soften(sc_yuv_row *row, float part)
{
    soften_plane(row->y, 1, part);
    soften_plane(row->u, 4, part);
    soften_plane(row->v, 4, part);
}

void sc_reduce_noise(sc_row_memory *memory, float noise, sc_yuv_row *row)
{
    if (noise <= TOLERABLE_NOISE) {
        memory->frames = 0;
        return;
    }
    // A running mean that takes the part p of each frame keeps p / (2 - p) of the noise power.
    const float kept = TOLERABLE_NOISE * TOLERABLE_NOISE / (noise * noise);
    memory->frames = sc_min(memory->frames + 1, MOST_FRAMES);
    const float part = sc_clampf(2 * kept / (1 + kept), 1.0f / (float)memory->frames, 1);
    average(&memory->mean, part, noise, row);
    const float left = noise * sqrtf(part / (2 - part));
    if (left > TOLERABLE_NOISE)
        soften(row, sc_clampf((left - TOLERABLE_NOISE) / (HEAVY_NOISE - TOLERABLE_NOISE), 0, 1));
}
