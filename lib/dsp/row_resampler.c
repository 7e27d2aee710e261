// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/row_resampler.h"

#include "dsp/fir_design.h"
#include "dsp/lanes.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

struct sc_row_resampler {
    double step;
    double lead; ///< from a group's first input to its first output's place, at phase 0
    size_t taps;
    float *weights;
};

static double lanczos(double distance, double cutoff, double reach)
{
    return fabs(distance) < reach ? sc_sinc(2 * cutoff * distance) * sc_sinc(distance / reach) : 0;
}

static void design_lane(sc_row_resampler *resampler, int phase, int lane, double cutoff,
                        double reach)
{
    const double place =
        resampler->lead + (phase + 0.5) / SC_ROW_PHASES + lane * (resampler->step - 1);
    double sum = 0;
    for (size_t tap = 0; tap < resampler->taps; tap++)
        sum += lanczos((double)tap - place, cutoff, reach);
    for (size_t tap = 0; tap < resampler->taps; tap++)
        resampler->weights[(phase * resampler->taps + tap) * SC_ROW_GROUP + lane] =
            (float)(lanczos((double)tap - place, cutoff, reach) / sum);
}

sc_row_resampler *sc_row_resampler_create(double step, double cutoff, double reach, sc_error *error)
{
    sc_row_resampler *resampler = sc_allocate(1, sizeof *resampler, error);
    if (!resampler)
        return NULL;
    const double drift = (SC_ROW_GROUP - 1) * (step - 1);
    resampler->step = step;
    resampler->lead = reach - 1 - fmin(drift, 0);
    // The filter's last fifth of an input is too small to be worth another tap.
    resampler->taps = sc_round_up((size_t)ceil(2 * reach + fabs(drift) - 0.2), SC_ROW_TAP_STEP);
    resampler->weights = sc_lanes_allocate(SC_ROW_PHASES * resampler->taps * SC_ROW_GROUP, error);
    if (!resampler->weights) {
        free(resampler);
        return NULL;
    }
    for (int phase = 0; phase < SC_ROW_PHASES; phase++)
        for (int lane = 0; lane < SC_ROW_GROUP; lane++)
            design_lane(resampler, phase, lane, cutoff, reach);
    return resampler;
}

void sc_row_resampler_destroy(sc_row_resampler *resampler)
{
    if (resampler)
        free(resampler->weights);
    free(resampler);
}

size_t sc_row_resampler_margin(const sc_row_resampler *resampler)
{
    return resampler->taps + SC_ROW_GROUP + (size_t)ceil(SC_ROW_GROUP * resampler->step);
}

sc_row_pass sc_row_resampler_pass(const sc_row_resampler *resampler, double start)
{
    return (sc_row_pass){resampler->weights, resampler->taps,
                         (int64_t)((start - resampler->lead) * 0x1p32),
                         (int64_t)(SC_ROW_GROUP * resampler->step * 0x1p32)};
}

void sc_row_resampler_run(const sc_row_resampler *resampler, double start, const float *in,
                          float *out, size_t count)
{
    const sc_row_pass pass = sc_row_resampler_pass(resampler, start);
    sc_resample_row(&pass, in, out, count);
}

void sc_row_resampler_run_pair(const sc_row_resampler *resampler, double start,
                               const float *const in[2], float *const out[2], size_t count)
{
    const sc_row_pass pass = sc_row_resampler_pass(resampler, start);
    sc_resample_rows(&pass, in, out, count);
}
