// SPDX-License-Identifier: GPL-3.0-or-later
// Each lane is one of several blocks side by side, so no transform has to shuffle. The rows are
// transformed across once, into a ring, where every block that covers them finds them.
#include "kernels/shrink.h"

#include "kernels/cosine_transform.h"

enum { MOST = SC_MOST_BLOCK, LEVELS = 0, PILOT, GUIDE, SUM, LAYERS, ROWS_AHEAD = 4 };

/// [u][v].
typedef sc_floats spectrum[MOST * MOST];

typedef struct {
    /// [y][u]: the latest rows, each at its number modulo the block's height.
    sc_floats ring[LAYERS][MOST * MOST];
    sc_floats variance[MOST], weight[MOST];
} column_of_blocks;

SC_INLINE void transform_across(const sc_shrinkage *job, const int across, const float *row,
                                sc_floats *out)
{
    sc_floats even[MOST / 2], odd[MOST / 2];
    SC_UNROLLED
    for (int x = 0; x < across / 2; x++) {
        const sc_floats a = sc_load_once(row + job->place[x]),
                        b = sc_load_once(row + job->place[across - 1 - x]);
        even[x] = a + b;
        odd[x] = a - b;
    }
    SC_UNROLLED
    for (int parity = 0; parity < 2; parity++) {
        sc_floats sums[MOST / 2];
        SC_UNROLLED
        for (int x = 0; x < across / 2; x++) {
            SC_UNROLLED
            for (int i = 0; i < across / 2; i++) {
                const sc_floats term =
                    job->analysis[2 * i + parity][x] * (parity ? odd[x] : even[x]);
                sums[i] = x ? sums[i] + term : term;
            }
        }
        SC_UNROLLED
        for (int i = 0; i < across / 2; i++)
            out[2 * i + parity] = sums[i];
    }
}

SC_INLINE void take_row(const sc_shrinkage *job, column_of_blocks *blocks, const int across,
                        size_t at, int slot)
{
    const float *const layers[] = {
        [LEVELS] = job->levels, [PILOT] = job->pilot, [GUIDE] = job->guide};
#pragma GCC unroll 1
    for (int layer = LEVELS; layer <= GUIDE; layer++)
        if (layers[layer])
            transform_across(job, across, layers[layer] + at, blocks->ring[layer] + slot * MOST);
    sc_floats sums[2];
    sc_clear(sums, 2);
    SC_UNROLLED
    for (int x = 0; x < across; x++)
        sums[x % 2] += sc_load(job->variance + at + job->place[x]);
    blocks->variance[slot] = (sums[0] + sums[1]) * (1.0f / (float)(across * job->down));
}

/// Adds a finished row of the ring to the sums, and empties it.
SC_INLINE void give_row(const sc_shrinkage *job, column_of_blocks *blocks, const int across,
                        size_t at, int slot)
{
    sc_floats *in = blocks->ring[SUM] + slot * MOST, halves[2][MOST / 2];
    SC_UNROLLED
    for (int parity = 0; parity < 2; parity++) {
        SC_UNROLLED
        for (int u = parity; u < across; u += 2) {
            const sc_floats coefficient = in[u];
            in[u] = (sc_floats){0};
            SC_UNROLLED
            for (int x = 0; x < across / 2; x++) {
                const sc_floats term = job->synthesis[u][x] * coefficient;
                halves[parity][x] = u > 1 ? halves[parity][x] + term : term;
            }
        }
    }
    float *row = job->sum + at;
    SC_UNROLLED
    for (int x = 0; x < across; x++) {
        const sc_floats pixel = x < across / 2
                                    ? halves[0][x] + halves[1][x]
                                    : halves[0][across - 1 - x] - halves[1][across - 1 - x];
        sc_store(row + job->place[x], sc_load(row + job->place[x]) + pixel);
    }
    sc_store(job->weight + at, blocks->weight[slot]);
    blocks->weight[slot] = (sc_floats){0};
}

SC_INLINE void transform_down(const int down, const sc_floats *ring, const size_t *slots,
                              sc_floats *out)
{
    sc_floats column[MOST];
    SC_UNROLLED
    for (int y = 0; y < down; y++)
        column[y] = ring[slots[y]];
    sc_cosine_transform(down, column);
    sc_cosine_copy(down, column, out);
}

/// The multiple of the guide's spectrum that best explains the block's, leaving out the mean.
SC_INLINE sc_floats fit_guide(const sc_shrinkage *job, const int down, sc_floats variance,
                              const spectrum levels, spectrum guide)
{
    // The variance that a guide never explains, and the evidence that it takes to follow one.
    const float unexplained = 30, caution = 5;
    sc_floats product = {0}, square = {0};
    guide[0] = square;
    for (int u = 0; u < job->across; u++) {
        sc_floats products = {0}, squares = {0};
        SC_UNROLLED
        for (int i = u * down, v = 0; v < down; v++) {
            products += guide[i + v] * levels[i + v];
            squares += guide[i + v] * guide[i + v];
        }
        const sc_floats trust = 1 / (job->noise[u] * variance + unexplained);
        product += trust * products;
        square += trust * squares;
    }
    return product / (square + caution * (float)down / 2);
}

/// Returns the sum of the squares of the gains.
SC_INLINE sc_floats shrink_column(const int down, const bool piloted, const bool guided,
                                  sc_floats noise, const sc_floats *pilot, const sc_floats *guide,
                                  sc_floats multiple, sc_floats *levels)
{
    // With a pilot this is Wiener's gain; without, a threshold with a rounded corner.
    const sc_floats corner = piloted ? noise : noise * noise * noise;
    sc_floats kept = {0};
    SC_UNROLLED
    for (int v = 0; v < down; v++) {
        const sc_floats known = guided ? multiple * guide[v] : (sc_floats){0};
        const sc_floats shown = (piloted ? pilot[v] : levels[v]) - known;
        const sc_floats size = piloted ? shown : shown * shown * shown, power = size * size;
        const sc_floats gain = power / (power + corner);
        levels[v] = guided ? known + gain * (levels[v] - known) : gain * levels[v];
        kept += gain * gain;
    }
    return kept;
}

SC_INLINE void shrink_block(const sc_shrinkage *job, column_of_blocks *blocks, const int down,
                            int top)
{
    spectrum spectra[SUM];
    const bool has[] = {[LEVELS] = true, [PILOT] = job->pilot, [GUIDE] = job->guide};
    const float power_gain = (float)down / 2; // of the cosine transform
    size_t slots[MOST];
    sc_floats variance = {0}, kept = {0}, multiple = {0};
    SC_UNROLLED
    for (int y = 0; y < down; y++) {
        slots[y] = MOST * (size_t)((top + y) & (down - 1));
        variance += blocks->variance[y];
    }
#pragma GCC unroll 1
    for (int layer = LEVELS; layer <= GUIDE; layer++)
        for (int u = 0; has[layer] && u < job->across; u++)
            transform_down(down, blocks->ring[layer] + u, slots, spectra[layer] + u * down);
    if (has[GUIDE])
        multiple = fit_guide(job, down, variance, spectra[LEVELS], spectra[GUIDE]);

    const sc_floats mean = spectra[LEVELS][0];
    const sc_floats clicks = job->clicks * variance * variance / (variance + job->threshold);
    for (int u = 0; u < job->across; u++) {
        const sc_floats noise = power_gain * (job->noise[u] * variance + clicks);
        const sc_floats *pilot = spectra[PILOT] + u * down, *guide = spectra[GUIDE] + u * down;
        sc_floats *levels = spectra[LEVELS] + u * down;
        kept +=
            has[PILOT] && has[GUIDE]
                ? shrink_column(down, true, true, noise, pilot, guide, multiple, levels)
            : has[PILOT] ? shrink_column(down, true, false, noise, pilot, guide, multiple, levels)
            : has[GUIDE] ? shrink_column(down, false, true, noise, pilot, guide, multiple, levels)
                         : shrink_column(down, false, false, noise, pilot, guide, multiple, levels);
    }
    spectra[LEVELS][0] = mean;

    // A block that needed few coefficients let little noise through, and counts for more.
    const sc_floats weight = 1 / ((kept + 1) * variance);
    sc_floats shares[MOST];
    SC_UNROLLED
    for (int y = 0; y < down; y++) {
        shares[y] = job->window_down[y] * (weight * (1 / power_gain));
        blocks->weight[(top + y) & (down - 1)] += job->window_down[y] * weight;
    }
    for (int u = 0; u < job->across; u++) {
        sc_floats column[MOST];
        sc_cosine_copy(down, spectra[LEVELS] + u * down, column);
        sc_cosine_restore(down, column);
        SC_UNROLLED
        for (int y = 0; y < down; y++)
            blocks->ring[SUM][u + slots[y]] += shares[y] * column[y];
    }
}

/// Walking down a column of blocks meets a new cache line in every row, which the processor does
/// not foresee.
SC_INLINE void prefetch_row(const sc_shrinkage *job, size_t at)
{
    const float *const layers[] = {job->levels, job->variance, job->pilot, job->guide, job->sum};
    for (int x = 0; x == 0 || (x < job->across && job->place[x] > job->place[x - 1]); x++)
        for (size_t layer = 0; layer < sizeof layers / sizeof *layers; layer++)
            if (layers[layer])
                __builtin_prefetch(layers[layer] + at + job->place[x] + 2 * SC_WIDTH - 1);
}

SC_DEFINE_KERNEL(void, sc_shrink_blocks, const sc_shrinkage *given)
{
    const sc_shrinkage copy = *given, *job = &copy; // which no store can be thought to change
    column_of_blocks blocks;
    memset(blocks.ring[SUM], 0, sizeof blocks.ring[SUM]);
    memset(blocks.weight, 0, sizeof blocks.weight);
    const size_t stride = (size_t)job->stride;
    for (int block = 0; block < job->blocks; block += SC_WIDTH)
        for (int y = 0, top = 1 - job->down; top < job->rows; y++, top++) {
            if (y + ROWS_AHEAD < job->rows)
                prefetch_row(job, (y + ROWS_AHEAD) * stride + block);
            if (y < job->rows && job->across == MOST)
                take_row(job, &blocks, MOST, y * stride + block, y & (job->down - 1));
            else if (y < job->rows)
                take_row(job, &blocks, MOST / 2, y * stride + block, y & (job->down - 1));
            if (top < 0)
                continue;
            const bool due = y < job->rows && top % job->step_down == 0;
            if (due && job->down == MOST)
                shrink_block(job, &blocks, MOST, top);
            else if (due)
                shrink_block(job, &blocks, MOST / 2, top);
            if (job->across == MOST)
                give_row(job, &blocks, MOST, top * stride + block, top & (job->down - 1));
            else
                give_row(job, &blocks, MOST / 2, top * stride + block, top & (job->down - 1));
        }
}
