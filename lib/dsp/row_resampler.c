// SPDX-License-Identifier: GPL-3.0-or-later
// A polyphase filter that makes SC_LANES neighbouring outputs at once. The lanes read consecutive
// inputs, although their places are `step` apart; each lane's weights are shifted to make up the
// difference. That costs a tap or two, and needs no gather, shuffle or sum across lanes.
#include "dsp/row_resampler.h"

#include "base/simd.h"
#include "dsp/fir_design.h"
#include "dsp/lanes.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { PHASE_BITS = 6, PHASES = 1 << PHASE_BITS, FRACTION_BITS = 32 };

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
    resampler->taps = (size_t)ceil(2 * reach + fabs(drift) - 0.2);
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
    return resampler->taps + SC_LANES;
}

static int64_t to_fixed(double inputs)
{
    return llround(ldexp(inputs, FRACTION_BITS));
}

SC_INLINE const sc_lanes *weights_at(const sc_row_resampler *resampler, int64_t place)
{
    return resampler->weights + ((uint32_t)place >> (FRACTION_BITS - PHASE_BITS)) * resampler->taps;
}

SC_VECTORISED void sc_row_resampler_run(const sc_row_resampler *resampler, double start,
                                        const float *in, float *out, size_t count)
{
    const int64_t stride = to_fixed(SC_LANES * resampler->step);
    int64_t place = to_fixed(start - resampler->lead);
    for (size_t i = 0; i < count; i += SC_LANES, place += stride) {
        const sc_lanes *weights = weights_at(resampler, place);
        const float *from = in + (place >> FRACTION_BITS);
        sc_lanes sum = {0};
        for (size_t tap = 0; tap < resampler->taps; tap++)
            sum += weights[tap] * *(const sc_lanes *)(from + tap);
        *(sc_lanes *)(out + i) = sum;
    }
}

SC_VECTORISED void sc_row_resampler_run_pair(const sc_row_resampler *resampler, double start,
                                             const float *const in[2], float *const out[2],
                                             size_t count)
{
    const int64_t stride = to_fixed(SC_LANES * resampler->step);
    int64_t place = to_fixed(start - resampler->lead);
    for (size_t i = 0; i < count; i += SC_LANES, place += stride) {
        const sc_lanes *weights = weights_at(resampler, place);
        const float *first = in[0] + (place >> FRACTION_BITS);
        const float *second = in[1] + (place >> FRACTION_BITS);
        sc_lanes first_sum = {0};
        sc_lanes second_sum = {0};
        for (size_t tap = 0; tap < resampler->taps; tap++) {
            first_sum += weights[tap] * *(const sc_lanes *)(first + tap);
            second_sum += weights[tap] * *(const sc_lanes *)(second + tap);
        }
        *(sc_lanes *)(out[0] + i) = first_sum;
        *(sc_lanes *)(out[1] + i) = second_sum;
    }
}
