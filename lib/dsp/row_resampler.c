// SPDX-License-Identifier: GPL-3.0-or-later
// A polyphase filter that makes SC_LANES neighbouring outputs at once. The lanes read consecutive
// inputs, although their places are `step` apart; each lane's weights are shifted to make up the
// difference. That costs a tap or two, and needs no gather and no sum across lanes.
#include "dsp/row_resampler.h"

#include "dsp/fir_design.h"
#include "dsp/lanes.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    PHASE_BITS = 6,
    PHASES = 1 << PHASE_BITS,
    FRACTION_BITS = 32,
    TAP_STEP = 4,
    USUAL_TAPS = 8, // for steps near 1; its loop is compiled apart, unrolled
};

struct sc_row_resampler {
    double step;
    double lead; ///< from a group's first input to its first output's place, at phase 0
    size_t taps;
    sc_lanes *weights; ///< [PHASES][taps]
};

static double lanczos(double distance, double cutoff, double reach)
{
    return fabs(distance) < reach ? sc_sinc(2 * cutoff * distance) * sc_sinc(distance / reach) : 0;
}

static void design_lane(sc_row_resampler *resampler, int phase, int lane, double cutoff,
                        double reach)
{
    const double place = resampler->lead + (phase + 0.5) / PHASES + lane * (resampler->step - 1);
    double sum = 0;
    for (size_t tap = 0; tap < resampler->taps; tap++)
        sum += lanczos((double)tap - place, cutoff, reach);
    for (size_t tap = 0; tap < resampler->taps; tap++)
        resampler->weights[phase * resampler->taps + tap][lane] =
            (float)(lanczos((double)tap - place, cutoff, reach) / sum);
}

sc_row_resampler *sc_row_resampler_create(double step, double cutoff, double reach, sc_error *error)
{
    sc_row_resampler *resampler = sc_allocate(1, sizeof *resampler, error);
    if (!resampler)
        return NULL;
    const double drift = (SC_LANES - 1) * (step - 1);
    resampler->step = step;
    resampler->lead = reach - 1 - fmin(drift, 0);
    // The filter's last fifth of an input is too small to be worth another tap.
    resampler->taps = sc_round_up((size_t)ceil(2 * reach + fabs(drift) - 0.2), TAP_STEP);
    resampler->weights = (sc_lanes *)sc_lanes_allocate(PHASES * resampler->taps * SC_LANES, error);
    if (!resampler->weights) {
        free(resampler);
        return NULL;
    }
    for (int phase = 0; phase < PHASES; phase++)
        for (int lane = 0; lane < SC_LANES; lane++)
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
    return resampler->taps + SC_LANES + (size_t)ceil(SC_LANES * resampler->step);
}

SC_INLINE int64_t to_fixed(double inputs)
{
    return (int64_t)(inputs * (double)(1LL << FRACTION_BITS));
}

/// Four taps. Their inputs are shifted out of two loads, which costs less than four unaligned ones.
SC_INLINE void add_taps(sc_lanes *sum, const sc_lanes *weights, const float *in)
{
    const sc_lanes low = *(const sc_lanes *)in, high = *(const sc_lanes *)(in + TAP_STEP);
    *sum += weights[0] * low;
    *sum += weights[1] * SC_SHUFFLE(low, high, 1, 2, 3, 8, 5, 6, 7, 12);
    *sum += weights[2] * SC_SHUFFLE(low, high, 2, 3, 8, 9, 6, 7, 12, 13);
    *sum += weights[3] * SC_SHUFFLE(low, high, 3, 8, 9, 10, 7, 12, 13, 14);
}

SC_INLINE void resample(const sc_row_resampler *resampler, double start, int rows,
                        const float *const *in, float *const *out, size_t count, size_t taps)
{
    const int64_t stride = to_fixed(SC_LANES * resampler->step);
    const sc_lanes *table = resampler->weights;
    int64_t place = to_fixed(start - resampler->lead);
    for (size_t first = 0; first < count; first += SC_LANES, place += stride) {
        const sc_lanes *weights = table + ((uint32_t)place >> (FRACTION_BITS - PHASE_BITS)) * taps;
        sc_lanes sums[2] = {0};
        for (size_t tap = 0; tap < taps; tap += TAP_STEP)
            for (int row = 0; row < rows; row++)
                add_taps(&sums[row], weights + tap, in[row] + (place >> FRACTION_BITS) + tap);
        for (int row = 0; row < rows; row++)
            *(sc_lanes *)(out[row] + first) = sums[row];
    }
}

SC_MULTIVERSION(void, sc_row_resampler_run,
                (const sc_row_resampler *resampler, double start, const float *in, float *out,
                 size_t count),
                (resampler, start, in, out, count))
{
    if (resampler->taps == USUAL_TAPS)
        resample(resampler, start, 1, &in, &out, count, USUAL_TAPS);
    else
        resample(resampler, start, 1, &in, &out, count, resampler->taps);
}

SC_MULTIVERSION(void, sc_row_resampler_run_pair,
                (const sc_row_resampler *resampler, double start, const float *const in[2],
                 float *const out[2], size_t count),
                (resampler, start, in, out, count))
{
    const float *const from[] = {in[0], in[1]};
    float *const to[] = {out[0], out[1]};
    if (resampler->taps == USUAL_TAPS)
        resample(resampler, start, 2, from, to, count, USUAL_TAPS);
    else
        resample(resampler, start, 2, from, to, count, resampler->taps);
}
