// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/denoiser.h"

#include "base/number.h"
#include "dsp/lanes.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEVELS, VARIANCE, PILOT, GUIDE, SUM, WEIGHT, LAYERS };

/// The kernel's planes have mirrored borders. A row holds its pixels in `step_across` interleaved
/// sets, one set after another, each of `set_length`.
typedef struct {
    sc_shrinkage kernel;
    int step_across, set_length;
} job;

/// Blocks are added under a sine raised to this power: nearly flat, and yet without a seam.
static const double window_power = 0.3;

static int mirrored(int at, int count)
{
    at = (at % (2 * count) + 2 * count) % (2 * count);
    return at < count ? at : 2 * count - 1 - at;
}

/// Where column x of the plane lies in a layer's row.
static int place_of(const job *j, int x)
{
    x += j->kernel.across - j->step_across;
    return x % j->step_across * j->set_length + x / j->step_across;
}

/// Fills one set of a row, whose place i is column `first + i * step`. Only the ends need
/// mirroring.
SC_INLINE void spread_set(const float *row, int width, const int *source, int first, const int step,
                          int length, float gain, float *restrict set)
{
    const int from = sc_min((step - 1 - first) / step, length);
    // The vectors read the columns in between too, so they stop short of the last.
    const int to = sc_clamp((width - first) / step, from, length);
    for (int i = 0; i < from; i++)
        set[i] = gain * row[source[i]];
    for (int i = from; i < to; i++)
        set[i] = gain * row[first + i * step];
    for (int i = to; i < length; i++)
        set[i] = gain * row[source[i]];
}

static SC_MULTIVERSION(void, spread,
                       (const job *j, const sc_noisy_plane *plane, const float *in,
                        const int *source, float *layer),
                       (j, plane, in, source, layer))
{
    const sc_shrinkage *k = &j->kernel;
    const int step = j->step_across, length = j->set_length;
    for (int y = 0; y < k->rows; y++) {
        const int at = y - (k->down - k->step_down);
        const float *row = in + (size_t)mirrored(at, plane->height) * plane->width;
        // A mirrored row repeats the noise of a real one, so the two add up as amplitudes.
        const float gain = in == plane->variance && (at < 0 || at >= plane->height) ? 4 : 1;
        for (int s = 0; s < step; s++, layer += length) {
            const int first = s + step - k->across;
            if (step == 2)
                spread_set(row, plane->width, source + s * length, first, 2, length, gain, layer);
            else if (step == 4)
                spread_set(row, plane->width, source + s * length, first, 4, length, gain, layer);
            else
                spread_set(row, plane->width, source + s * length, first, step, length, gain,
                           layer);
        }
    }
}

/// Every set has the same weights: those of the blocks that cover a place in it.
static SC_MULTIVERSION(void, collect,
                       (const job *j, const sc_noisy_plane *plane, float blend, const int *place,
                        float *restrict shares, float *restrict out),
                       (j, plane, blend, place, shares, out))
{
    const sc_shrinkage *k = &j->kernel;
    const int length = j->set_length, cover = k->across / j->step_across, blocks = k->blocks;
    for (int y = 0; y < plane->height; y++, out += plane->width) {
        const size_t at = (size_t)(y + k->down - k->step_down) * k->stride;
        const float *weight = k->weight + at;
        float *sum = k->sum + at;
        memset(shares, 0, (size_t)length * sizeof *shares);
        for (int x = 0; x < cover; x++)
#pragma omp simd
            for (int i = cover - 1; i < blocks; i++)
                shares[i] += weight[i - x];
        for (int i = cover - 1; i < blocks; i++)
            shares[i] = 1 / shares[i];
        for (int s = 0; s < j->step_across; s++)
#pragma omp simd
            for (int i = 0; i < blocks; i++)
                sum[s * length + i] *= shares[i];
        for (int x = 0; x < plane->width; x++)
            out[x] = blend < 1 ? out[x] + blend * (sum[place[x]] - out[x]) : sum[place[x]];
    }
}

static void prepare(job *j, const sc_noisy_plane *plane, const sc_denoising *how)
{
    sc_shrinkage *k = &j->kernel;
    k->clicks = how->strength * plane->clicks;
    k->threshold = plane->threshold;
    k->analysis = how->across->analysis;
    k->synthesis = how->across->synthesis;
    k->across = how->across->size;
    k->down = how->down;
    k->step_down = how->step_down;
    j->step_across = how->step_across;
    k->blocks =
        (int)sc_round_up((size_t)(plane->width + k->across - 1) / j->step_across, SC_SHRINK_GROUP);
    j->set_length = k->blocks + k->across / j->step_across;
    k->stride = j->set_length * j->step_across;
    k->rows = (int)sc_round_up((size_t)plane->height, (size_t)k->step_down) +
              2 * (k->down - k->step_down);
    for (int x = 0; x < k->across; x++) {
        k->place[x] = place_of(j, x - (k->across - j->step_across));
        k->noise[x] = how->strength * sc_klt_basis_noise(how->across, x, plane->covariance);
    }
    for (int y = 0; y < k->down; y++)
        k->window_down[y] = (float)pow(sin(M_PI * (y + 0.5) / k->down), window_power);
}

bool sc_denoise(const sc_noisy_plane *plane, const sc_denoising *how, float *out)
{
    job j = {0};
    prepare(&j, plane, how);
    sc_shrinkage *k = &j.kernel;
    const size_t size = (size_t)k->stride * k->rows;
    float *memory = malloc(LAYERS * size * sizeof *memory);
    int *columns = calloc((size_t)k->stride, sizeof *columns);
    const bool done = memory && columns;
    if (done) {
        const float *given[] = {plane->levels, plane->variance, plane->pilot, plane->guide};
        const float **layers[] = {&k->levels, &k->variance, &k->pilot, &k->guide};
        for (int x = j.step_across - k->across, i = 0; i < k->stride; x++, i++)
            columns[place_of(&j, x)] = mirrored(x, plane->width);
        for (int layer = LEVELS; layer <= GUIDE; layer++)
            if (given[layer]) {
                spread(&j, plane, given[layer], columns, memory + layer * size);
                *layers[layer] = memory + layer * size;
            }
        k->sum = memset(memory + SUM * size, 0, size * sizeof *memory);
        k->weight = memory + WEIGHT * size;
        sc_shrink_blocks(k);
        for (int x = 0; x < plane->width; x++)
            columns[x] = place_of(&j, x);
        collect(&j, plane, how->blend, columns, memory, out); // the first layer is done with
    }
    free(memory);
    free(columns);
    return done;
}
