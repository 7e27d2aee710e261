// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/denoiser.h"

#include "base/number.h"
#include "dsp/cosine_transform.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Each lane is one of eight blocks side by side, so no transform has to shuffle.

enum { MOST_DOWN = SC_MOST_COSINES, LEVELS = 0, VARIANCE, PILOT, GUIDE, SUM, WEIGHT, LAYERS };

typedef sc_lanes coefficients[SC_MOST_BLOCK];

typedef struct {
    int across, down, step_across, step_down;
    bool has[LAYERS];
    /// Planes with mirrored borders. A row holds its pixels in `step_across` interleaved sets, one
    /// set after another, so that the same pixel of neighbouring blocks lies side by side.
    float *layer[LAYERS];
    int blocks, set_length, stride, rows;
    int place[SC_MOST_BLOCK]; ///< of each pixel of the first block

    const sc_klt_basis *basis;
    float noise[SC_MOST_BLOCK], clicks, threshold;
    float window_down[MOST_DOWN];
    /// The latest rows of one column of blocks, transformed across.
    _Alignas(sizeof(sc_lanes)) coefficients ring[LAYERS][MOST_DOWN];
} job;

static int mirrored(int at, int count)
{
    at = (at % (2 * count) + 2 * count) % (2 * count);
    return at < count ? at : 2 * count - 1 - at;
}

/// Where column x of the plane lies in a layer's row.
static int place_of(const job *j, int x)
{
    x += j->across - j->step_across;
    return x % j->step_across * j->set_length + x / j->step_across;
}

SC_INLINE void transform_across(const job *j, const int across, const float *row, sc_lanes *out)
{
    sc_lanes even[SC_MOST_BLOCK / 2], odd[SC_MOST_BLOCK / 2];
    for (int x = 0; x < across / 2; x++) {
        const sc_lanes a = *(const sc_lanes *)(row + j->place[x]);
        const sc_lanes b = *(const sc_lanes *)(row + j->place[across - 1 - x]);
        even[x] = a + b;
        odd[x] = a - b;
    }
    for (int u = 0; u < across; u += 2) {
        sc_lanes a = {0}, b = {0};
        for (int x = 0; x < across / 2; x++) {
            a += j->basis->analysis[u][x] * even[x];
            b += j->basis->analysis[u + 1][x] * odd[x];
        }
        out[u] = a;
        out[u + 1] = b;
    }
}

SC_INLINE void take_row(job *j, const int across, const int down, int block, int y)
{
    const size_t at = (size_t)y * j->stride + block;
    for (int layer = LEVELS; layer <= GUIDE; layer++)
        if (layer != VARIANCE && j->has[layer])
            transform_across(j, across, j->layer[layer] + at, j->ring[layer][y % down]);
    sc_lanes sum = {0};
    for (int x = 0; x < across; x++)
        sum += *(const sc_lanes *)(j->layer[VARIANCE] + at + j->place[x]);
    j->ring[VARIANCE][y % down][0] = sum * (1.0f / (float)(across * down));
}

/// Adds a finished row of the ring to the sums, and empties it.
SC_INLINE void give_row(job *j, const int across, const int down, int block, int y)
{
    const size_t at = (size_t)y * j->stride + block;
    sc_lanes *in = j->ring[SUM][y % down], *weight = j->ring[WEIGHT][y % down];
    for (int x = 0; x < across / 2; x++) {
        sc_lanes even = {0}, odd = {0};
        for (int u = 0; u < across; u += 2) {
            even += j->basis->synthesis[u][x] * in[u];
            odd += j->basis->synthesis[u + 1][x] * in[u + 1];
        }
        const size_t left = at + j->place[x], right = at + j->place[across - 1 - x];
        *(sc_lanes *)(j->layer[SUM] + left) += even + odd;
        *(sc_lanes *)(j->layer[SUM] + right) += even - odd;
    }
    *(sc_lanes *)(j->layer[WEIGHT] + at) = *weight;
    *weight = (sc_lanes){0};
    SC_UNROLLED
    for (int u = 0; u < across; u++)
        in[u] = (sc_lanes){0};
}

SC_INLINE void transform_down(const job *j, const int down, int layer, int top, int u,
                              sc_lanes *out)
{
    sc_lanes column[MOST_DOWN];
    SC_UNROLLED
    for (int y = 0; y < down; y++)
        column[y] = j->ring[layer][(top + y) & (down - 1)][u];
    sc_cosine_transform(down, column);
    sc_cosine_copy(down, column, out);
}

SC_INLINE void add_down(job *j, const int down, int top, int u, const sc_lanes *in,
                        const sc_lanes *shares)
{
    sc_lanes column[MOST_DOWN];
    sc_cosine_copy(down, in, column);
    sc_cosine_restore(down, column);
    SC_UNROLLED
    for (int y = 0; y < down; y++)
        j->ring[SUM][(top + y) & (down - 1)][u] += shares[y] * column[y];
}

typedef sc_lanes spectrum[SC_MOST_BLOCK][MOST_DOWN];

/// Scales the guide's spectrum to the multiple of it that best explains the block's.
SC_INLINE void fit_guide(const job *j, const int across, const int down, const sc_lanes *variance,
                         spectrum levels, spectrum guide)
{
    // The variance that a guide never explains, and the evidence that it takes to follow one.
    const float unexplained = 30, caution = 5;
    sc_lanes product = {0}, square = {0};
    guide[0][0] = square;
    for (int u = 0; u < across; u++) {
        const sc_lanes trust = 1 / (j->noise[u] * *variance + unexplained);
        for (int v = 0; v < down; v++) {
            product += trust * guide[u][v] * levels[u][v];
            square += trust * guide[u][v] * guide[u][v];
        }
    }
    const sc_lanes multiple = product / (square + caution);
    for (int u = 0; u < across; u++)
        for (int v = 0; v < down; v++)
            guide[u][v] *= multiple;
}

SC_INLINE void shrink_block(job *j, const int across, const int down, const bool piloted,
                            const bool guided, int top)
{
    _Alignas(sizeof(sc_lanes)) spectrum levels, guide;
    sc_lanes variance = {0}, kept = {0}, pilot[MOST_DOWN];
    for (int y = 0; y < down; y++)
        variance += j->ring[VARIANCE][y][0];
    for (int u = 0; u < across; u++) {
        transform_down(j, down, LEVELS, top, u, levels[u]);
        if (guided)
            transform_down(j, down, GUIDE, top, u, guide[u]);
    }
    if (guided)
        fit_guide(j, across, down, &variance, levels, guide);
    const sc_lanes mean = levels[0][0];
    const sc_lanes clicks = j->clicks * variance * variance / (variance + j->threshold);
    for (int u = 0; u < across; u++) {
        const sc_lanes noise = j->noise[u] * variance + clicks;
        if (piloted)
            transform_down(j, down, PILOT, top, u, pilot);
        for (int v = 0; v < down; v++) {
            const sc_lanes known = guided ? guide[u][v] : (sc_lanes){0};
            const sc_lanes shown = (piloted ? pilot[v] : levels[u][v]) - known;
            // With a pilot this is Wiener's gain; without, a threshold with a rounded corner.
            const sc_lanes power = shown * shown;
            const sc_lanes gain =
                piloted ? power / (power + noise)
                        : power * power * power / (power * power * power + noise * noise * noise);
            levels[u][v] = known + gain * (levels[u][v] - known);
            kept += gain * gain;
        }
    }
    levels[0][0] = mean;
    // A block that needed few coefficients let little noise through, and counts for more.
    const sc_lanes weight = 1 / ((kept + 1) * variance);
    sc_lanes shares[MOST_DOWN];
    for (int y = 0; y < down; y++) {
        shares[y] = j->window_down[y] * weight;
        j->ring[WEIGHT][(top + y) & (down - 1)][0] += shares[y];
    }
    for (int u = 0; u < across; u++)
        add_down(j, down, top, u, levels[u], shares);
}

SC_INLINE void run_sized(job *j, const int across, const int down)
{
    for (int block = 0; block < j->blocks; block += SC_LANES)
        for (int y = 0; y < j->rows + down - 1; y++) {
            const int top = y + 1 - down;
            if (y < j->rows)
                take_row(j, across, down, block, y);
            if (top < 0)
                continue;
            if (y < j->rows && top % j->step_down == 0) {
                if (j->has[PILOT] && j->has[GUIDE])
                    shrink_block(j, across, down, true, true, top);
                else if (j->has[PILOT])
                    shrink_block(j, across, down, true, false, top);
                else if (j->has[GUIDE])
                    shrink_block(j, across, down, false, true, top);
                else
                    shrink_block(j, across, down, false, false, top);
            }
            give_row(j, across, down, block, top);
        }
}

static SC_MULTIVERSION(void, run, (job * j), (j))
{
    if (j->across == 8)
        run_sized(j, 8, 8);
    else if (j->down == 8)
        run_sized(j, 16, 8);
    else
        run_sized(j, 16, 16);
}

static void spread(const job *j, const sc_noisy_plane *plane, const float *in, const int *source,
                   float *layer)
{
    for (int y = 0; y < j->rows; y++) {
        const int at = y - (j->down - j->step_down);
        const float *row = in + (size_t)mirrored(at, plane->height) * plane->width;
        // A mirrored row repeats the noise of a real one, so the two add up as amplitudes.
        const float gain = in == plane->variance && (at < 0 || at >= plane->height) ? 4 : 1;
        for (int i = 0; i < j->stride; i++)
            layer[(size_t)y * j->stride + i] = gain * row[source[i]];
    }
}

static SC_MULTIVERSION(void, collect,
                       (const job *j, const sc_noisy_plane *plane, float blend, int *place,
                        float *out),
                       (j, plane, blend, place, out))
{
    float *restrict weights = j->layer[VARIANCE]; // done with by now
    for (int x = 0; x < plane->width; x++)
        place[x] = place_of(j, x);
    for (int y = 0; y < plane->height; y++, out += plane->width) {
        const size_t at = (size_t)(y + j->down - j->step_down) * j->stride;
        memset(weights, 0, (size_t)j->stride * sizeof *weights);
        for (int x = 0; x < j->across; x++)
            for (int block = 0; block < j->blocks; block++)
                weights[j->place[x] + block] += j->layer[WEIGHT][at + block];
        for (int x = 0; x < plane->width; x++) {
            const float level = j->layer[SUM][at + place[x]] / weights[place[x]];
            out[x] = blend < 1 ? out[x] + blend * (level - out[x]) : level;
        }
    }
}

static void prepare(job *j, const sc_noisy_plane *plane, const sc_denoising *how)
{
    j->clicks = how->strength * plane->clicks;
    j->threshold = plane->threshold;
    j->basis = how->across;
    j->across = how->across->size;
    j->down = how->down;
    j->step_across = how->step_across;
    j->step_down = how->step_down;
    j->blocks = (int)sc_round_up((size_t)(plane->width + j->across - 1) / j->step_across, SC_LANES);
    j->set_length = j->blocks + j->across / j->step_across;
    j->stride = j->set_length * j->step_across;
    j->rows = (int)sc_round_up((size_t)plane->height, (size_t)j->step_down) +
              2 * (j->down - j->step_down);
    for (int x = 0; x < j->across; x++) {
        j->place[x] = place_of(j, x - (j->across - j->step_across));
        j->noise[x] = how->strength * sc_klt_basis_noise(j->basis, x, plane->covariance);
    }
    for (int y = 0; y < j->down; y++)
        j->window_down[y] = (float)pow(sin(M_PI * (y + 0.5) / j->down), 0.3);
}

bool sc_denoise(const sc_noisy_plane *plane, const sc_denoising *how, float *out)
{
    job j = {0};
    prepare(&j, plane, how);
    const size_t size = (size_t)j.stride * j.rows;
    float *memory = malloc(LAYERS * size * sizeof *memory);
    int *columns = malloc((size_t)j.stride * sizeof *columns);
    if (memory && columns) {
        const float *given[LAYERS] = {plane->levels, plane->variance, plane->pilot, plane->guide};
        for (int x = j.step_across - j.across, i = 0; i < j.stride; x++, i++)
            columns[place_of(&j, x)] = mirrored(x, plane->width);
        for (int layer = 0; layer < LAYERS; layer++) {
            j.layer[layer] = memory + layer * size;
            j.has[layer] = given[layer];
            if (given[layer])
                spread(&j, plane, given[layer], columns, j.layer[layer]);
        }
        memset(j.layer[SUM], 0, size * sizeof *memory);
        run(&j);
        collect(&j, plane, how->blend, columns, out);
    }
    const bool done = memory && columns;
    free(memory);
    free(columns);
    return done;
}
