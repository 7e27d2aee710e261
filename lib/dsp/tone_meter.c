// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/tone_meter.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

static const double centre_hz = 1700, half_band_hz = 800, least_baseband_hz = 8000;

/// The frequency is measured in slots, one of which fits in the shortest sync pulse, and the
/// strength in blocks, which are too short for it to fade in.
static const double slot_s = 0.002;
enum { SLOTS_IN_BLOCK = 25, BLOCKS = 30 };

/// A pulse is in this band for 4 to 40 ms.
static const double least_sync_hz = 1050, most_sync_hz = 1350;
enum { LEAST_PULSE_SLOTS = 2, MOST_PULSE_SLOTS = 20 };

/// The square of a tone's share of the power, of which noise shows 0.03 give or take 0.04.
static const double least_steadiness = 0.2;

/// The pulses of the slowest modes alone move a black picture's tone by 30 Hz r.m.s.
static const double least_movement_hz = 20;

/// The tone's own steps ripple its strength in the filter, which hides any better figure.
static const double most_snr = 100;

typedef struct {
    double power, steadiness;
    double sum_hz, squares_hz; ///< over the slots, about the centre
    int pulses;
} block;

typedef struct {
    double complex one, two;
} filter_state;

struct sc_tone_meter {
    int decimation, slot_samples;
    double baseband_hz;
    double complex step, phasor, sum; ///< of the mixer, and what it has given of the next sample
    int summed;
    double tuning;
    filter_state filters[2];

    double complex last, turning;
    double second, fourth; ///< moments of the block in hand
    int samples, slots, pulse_slots;
    block in_hand, blocks[BLOCKS];
    size_t block_count;
};

sc_tone_meter *sc_tone_meter_create(double rate_hz, sc_error *error)
{
    sc_tone_meter *meter = sc_allocate(1, sizeof *meter, error);
    if (!meter)
        return NULL;
    meter->decimation = (int)fmax(rate_hz / least_baseband_hz, 1);
    meter->baseband_hz = rate_hz / meter->decimation;
    meter->slot_samples = (int)ceil(slot_s * meter->baseband_hz);
    meter->step = cexp(-2 * M_PI * I * centre_hz / rate_hz);
    meter->phasor = 1;
    meter->tuning = tan(M_PI * fmin(half_band_hz / meter->baseband_hz, 0.4));
    return meter;
}

void sc_tone_meter_destroy(sc_tone_meter *meter)
{
    free(meter);
}

/// Without the checks for infinity that make C's own product slow.
static double complex product(double complex a, double complex b)
{
    return __builtin_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                             creal(a) * cimag(b) + cimag(a) * creal(b));
}

/// A fourth-order Butterworth filter, as two state-variable sections.
static double complex low_pass(sc_tone_meter *meter, double complex sample)
{
    static const double damping[2] = {1.848, 0.765};
    const double g = meter->tuning;
    for (int i = 0; i < 2; i++) {
        filter_state *state = &meter->filters[i];
        const double complex band =
            (state->one + g * (sample - state->two)) * (1 / (1 + g * (g + damping[i])));
        sample = state->two + g * band;
        *state = (filter_state){2 * band - state->one, 2 * sample - state->two};
    }
    return sample;
}

static void end_block(sc_tone_meter *meter)
{
    // The M2M4 estimate: the kurtosis is 1 for a tone and 2 for noise.
    const double count = (double)SLOTS_IN_BLOCK * meter->slot_samples;
    meter->in_hand.power = meter->second / count;
    if (meter->in_hand.power > 1e-20)
        meter->in_hand.steadiness =
            fmax(2 - count * meter->fourth / (meter->second * meter->second), -0.5);
    meter->blocks[meter->block_count++ % BLOCKS] = meter->in_hand;
    meter->in_hand = (block){0};
    meter->second = meter->fourth = meter->slots = 0;
}

static void end_slot(sc_tone_meter *meter)
{
    const double offset_hz = carg(meter->turning) * meter->baseband_hz / (2 * M_PI);
    const double tone_hz = centre_hz + offset_hz;
    meter->in_hand.sum_hz += offset_hz;
    meter->in_hand.squares_hz += offset_hz * offset_hz;
    if (tone_hz > least_sync_hz && tone_hz < most_sync_hz) {
        meter->pulse_slots += meter->pulse_slots <= MOST_PULSE_SLOTS;
    } else {
        meter->in_hand.pulses += tone_hz > least_sync_hz &&
                                 meter->pulse_slots >= LEAST_PULSE_SLOTS &&
                                 meter->pulse_slots <= MOST_PULSE_SLOTS;
        meter->pulse_slots = 0;
    }
    meter->turning = meter->samples = 0;
    if (++meter->slots == SLOTS_IN_BLOCK)
        end_block(meter);
}

static void measure(sc_tone_meter *meter, double complex mixed)
{
    // The tiny offset keeps silence from decaying into slow denormal numbers.
    const double complex sample = low_pass(meter, mixed + 1e-20);
    const double power = creal(product(sample, conj(sample)));
    meter->second += power;
    meter->fourth += power * power;
    meter->turning += product(sample, conj(meter->last));
    meter->last = sample;
    if (++meter->samples == meter->slot_samples)
        end_slot(meter);
}

void sc_tone_meter_write(sc_tone_meter *meter, const float *samples, size_t stride, size_t count)
{
    double complex phasor = meter->phasor / cabs(meter->phasor), sum = meter->sum;
    for (size_t i = 0; i < count; i++) {
        sum += (double)samples[i * stride] * phasor;
        phasor = product(phasor, meter->step);
        if (++meter->summed == meter->decimation) {
            measure(meter, sum);
            sum = meter->summed = 0;
        }
    }
    meter->phasor = phasor;
    meter->sum = sum;
}

sc_tone sc_tone_meter_read(const sc_tone_meter *meter)
{
    block all = {0};
    double steady_slots = 0;
    for (const block *one = meter->blocks; one < meter->blocks + BLOCKS; one++) {
        all.power += one->power / BLOCKS;
        all.steadiness += one->steadiness / BLOCKS;
        if (one->steadiness < least_steadiness)
            continue;
        steady_slots += SLOTS_IN_BLOCK;
        all.sum_hz += one->sum_hz;
        all.squares_hz += one->squares_hz;
        all.pulses += one->pulses;
    }
    if (all.steadiness < least_steadiness)
        return (sc_tone){.power = all.power};
    const double mean_hz = all.sum_hz / steady_slots, share = sqrt(all.steadiness);
    const bool moving =
        all.squares_hz / steady_slots - mean_hz * mean_hz > least_movement_hz * least_movement_hz;
    const sc_tone_kind kind = all.pulses > 0 ? SC_TONE_PULSED
                              : moving       ? SC_TONE_MOVING
                                             : SC_TONE_NONE;
    return (sc_tone){kind, share / fmax(1 - share, 1 / most_snr), all.power};
}
