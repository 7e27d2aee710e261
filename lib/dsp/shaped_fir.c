// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/shaped_fir.h"

#include "dsp/lanes.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SUMS = 6, // enough at once to hide the latency of a multiply-add, and few enough for registers
    STRIDE = SUMS * SC_LANES,
    CHUNK = 22 * STRIDE, // stays in the first-level cache
    MOST_ROWS = 3,
    GRID_PER_TAP = 4,
};

/// How the later half of the taps mirrors the earlier.
typedef enum { OPPOSITE = -1, UNLIKE = 0, ALIKE = 1 } symmetry;

struct sc_shaped_fir {
    size_t length;
    symmetry mirror;
    float *taps;  ///< in the order of the input: oldest first
    float *input; ///< length - 1 old samples, then a chunk
};

double sc_response_edge(double hz, double pass_hz, double stop_hz)
{
    const double part = fmin(fmax((hz - pass_hz) / (stop_hz - pass_hz), 0), 1);
    return 0.5 + 0.5 * cos(M_PI * part);
}

sc_response sc_response_shelf(double zero, double pole)
{
    return (sc_response){hypot(1, zero) / hypot(1, pole), atan(zero) - atan(pole)};
}

// The window is flat over its middle half, so it leaves an emphasis network's tail as it is.
static void design(sc_shaped_fir *fir, sc_response_fn response, const void *context, double rate_hz)
{
    const size_t grid = GRID_PER_TAP * fir->length;
    const double middle = (double)sc_shaped_fir_delay(fir);
    for (size_t point = 0; point < grid; point++) {
        const double turns = 0.5 * ((double)point + 0.5) / (double)grid;
        const sc_response wanted = response(turns * rate_hz, context);
        for (size_t i = 0; wanted.gain != 0 && i < fir->length; i++) {
            const double angle = 2 * M_PI * turns * (middle - (double)i) + wanted.phase_rad;
            fir->taps[i] += (float)(wanted.gain * cos(angle) / (double)grid);
        }
    }
    for (size_t i = 0; i < fir->length; i++)
        fir->taps[i] *= (float)sc_response_edge(fabs(middle - (double)i), middle / 2, middle + 1);
}

static bool has_symmetry(const sc_shaped_fir *fir, symmetry mirror)
{
    for (size_t i = 0; i < fir->length; i++)
        if (fabsf(fir->taps[i] - (float)mirror * fir->taps[fir->length - 1 - i]) > 1e-6f)
            return false;
    return true;
}

sc_shaped_fir *sc_shaped_fir_create(sc_response_fn response, const void *context, double rate_hz,
                                    double detail_hz, sc_error *error)
{
    sc_shaped_fir *fir = sc_allocate(1, sizeof *fir, error);
    if (!fir)
        return NULL;
    // A raised-cosine edge rings for 1.5 / detail_hz on either side.
    fir->length = 2 * (size_t)ceil(1.5 * rate_hz / detail_hz) + 1;
    fir->taps = sc_allocate(fir->length, sizeof(float), error);
    fir->input = sc_lanes_allocate(fir->length + CHUNK, error);
    if (!fir->taps || !fir->input) {
        sc_shaped_fir_destroy(fir);
        return NULL;
    }
    design(fir, response, context, rate_hz);
    fir->mirror = has_symmetry(fir, ALIKE)      ? ALIKE
                  : has_symmetry(fir, OPPOSITE) ? OPPOSITE
                                                : UNLIKE;
    return fir;
}

void sc_shaped_fir_destroy(sc_shaped_fir *fir)
{
    if (!fir)
        return;
    free(fir->taps);
    free(fir->input);
    free(fir);
}

size_t sc_shaped_fir_delay(const sc_shaped_fir *fir)
{
    return fir->length / 2;
}

/// Adds `rows` taps that are SC_LANES apart, and their mirror images. Loading is what takes the
/// time, and such taps meet the same vectors of input, each for another sum.
SC_INLINE void add_taps(const sc_shaped_fir *fir, const symmetry mirror, const float *in,
                        size_t tap, const int rows, sc_lanes *sums)
{
    const sc_lanes *early = (const sc_lanes *)(in + tap);
    const sc_lanes *late = (const sc_lanes *)(in + fir->length - 1 - tap);
    SC_UNROLLED
    for (int i = 0; i < SUMS; i++) {
        SC_UNROLLED
        for (int row = 0; row < rows; row++) {
            sc_lanes both = early[i + row];
            if (mirror != UNLIKE)
                both += (float)mirror * late[i - row];
            sums[i] += fir->taps[tap + SC_LANES * row] * both;
        }
    }
}

SC_INLINE void convolve_stride(const sc_shaped_fir *fir, const symmetry mirror, const float *in,
                               float *out)
{
    const size_t taps = mirror == UNLIKE ? fir->length : fir->length / 2;
    sc_lanes sums[SUMS] = {{0}};
    if (mirror == ALIKE)
        add_taps(fir, UNLIKE, in, taps, 1, sums);
    size_t first = 0;
    SC_UNROLLED
    for (int rows = MOST_ROWS; rows > 1; rows--)
        for (; first + SC_LANES * rows <= taps; first += SC_LANES * rows)
#pragma GCC unroll 1
            for (size_t tap = first; tap < first + SC_LANES; tap++)
                add_taps(fir, mirror, in, tap, rows, sums);
    for (; first < taps; first++)
        add_taps(fir, mirror, in, first, 1, sums);
    SC_UNROLLED
    for (int i = 0; i < SUMS; i++)
        ((sc_lanes *)out)[i] = sums[i];
}

// VOLK's dot product makes one output a call, and spends most of its time on the final sum.
static SC_MULTIVERSION(void, convolve, (const sc_shaped_fir *fir, float *out, size_t count),
                       (fir, out, count))
{
    for (size_t first = 0; first < count; first += STRIDE) {
        float spare[STRIDE], *to = first + STRIDE <= count ? out + first : spare;
        if (fir->mirror == ALIKE)
            convolve_stride(fir, ALIKE, fir->input + first, to);
        else if (fir->mirror == OPPOSITE)
            convolve_stride(fir, OPPOSITE, fir->input + first, to);
        else
            convolve_stride(fir, UNLIKE, fir->input + first, to);
        if (to == spare)
            memcpy(out + first, spare, (count - first) * sizeof *out);
    }
}

void sc_shaped_fir_run(sc_shaped_fir *fir, const float *in, float *out, size_t count)
{
    const size_t history = fir->length - 1;
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t part = count - done < CHUNK ? count - done : CHUNK;
        memmove(fir->input + history, in + done, part * sizeof(float));
        convolve(fir, out + done, part);
        memmove(fir->input, fir->input + part, history * sizeof(float));
    }
}
