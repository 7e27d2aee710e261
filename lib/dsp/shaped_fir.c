// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/shaped_fir.h"

#include "dsp/lanes.h"
#include "kernels/convolve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK = 22 * SC_CONVOLVE_SLACK, // stays in the first-level cache
    GRID_PER_TAP = 4,
};

struct sc_shaped_fir {
    size_t length;
    sc_tap_symmetry mirror;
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

static bool has_symmetry(const sc_shaped_fir *fir, sc_tap_symmetry mirror)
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
    fir->input = sc_lanes_allocate(fir->length + CHUNK + SC_CONVOLVE_SLACK, error);
    if (!fir->taps || !fir->input) {
        sc_shaped_fir_destroy(fir);
        return NULL;
    }
    design(fir, response, context, rate_hz);
    fir->mirror = has_symmetry(fir, SC_TAPS_ALIKE)      ? SC_TAPS_ALIKE
                  : has_symmetry(fir, SC_TAPS_OPPOSITE) ? SC_TAPS_OPPOSITE
                                                        : SC_TAPS_UNLIKE;
    return fir;
}

// The kernel shares its loads between taps that are a vector apart.
double sc_shaped_fir_quick_hz(double rate_hz, double detail_hz)
{
    return 1.5 * rate_hz / (SC_LANES * ceil(1.5 * rate_hz / detail_hz / SC_LANES) - 0.01);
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

void sc_shaped_fir_run_alone(const sc_shaped_fir *fir, const float *in, float *out, size_t count)
{
    sc_convolve(fir->taps, fir->length, fir->mirror, in, out, count);
}

void sc_shaped_fir_run(sc_shaped_fir *fir, const float *in, float *out, size_t count)
{
    const size_t history = fir->length - 1;
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t part = count - done < CHUNK ? count - done : CHUNK;
        memmove(fir->input + history, in + done, part * sizeof(float));
        sc_shaped_fir_run_alone(fir, fir->input, out + done, part);
        memmove(fir->input, fir->input + part, history * sizeof(float));
    }
}
