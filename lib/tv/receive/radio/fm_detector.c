// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/fm_detector.h"

#include "dsp/shaped_fir.h"
#include "kernels/convolve.h"
#include "kernels/discriminator.h"
#include "kernels/tv_radio.h"
#include "tv/receive/radio/fm_unfolder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The copies are ever wider. The widest that is clear of the threshold is used.
enum { COPIES = 5, MEASURE_BLOCKS = 8, MEASURE_MEMORY = 16 };
#define NARROWEST_MARGIN_HZ 1.2e6 // beyond the swing of the lowest video frequencies
#define COPY_RATIO 1.35
#define COPY_DETAIL_HZ 1.6e6
#define CLICK_FREE 12.0f   // carrier over noise: 11 dB
#define COPY_WANTED 9.0f   // the same, of a copy
#define LEAST_COPIED 0.35f // of the carrier's power. Any less, and the copy fades on colours

struct sc_tv_fm_detector {
    double rate_hz, turns, turns_per_sample;
    size_t block, delay;
    float volts_per_turn, centre_v;
    bool unfolds;
    sc_fm_unfolder unfolder;
    sc_shaped_fir *filters[COPIES];
    double cutoffs_hz[COPIES];
    int copy; // in use, or -1
    int until_measure, measures;
    float gain;           // brings the signal's power near 1
    float spread, copied; // the variance of that power, and a copy's share of it
    float *memory;
    float *signal[2]; // twice the delay, then a block
    float *narrow[2]; // the last sample of the block before, then a block
    float *pairs[2], *against;
    float last_against;
};

static sc_response copy_response(double hz, const void *context)
{
    return (sc_response){1 / (1 + pow(hz / *(const double *)context, 4)), 0};
}

static bool allocate(sc_tv_fm_detector *detector, sc_error *error)
{
    const size_t block = detector->block, plane = 2 * (detector->delay + block) + SC_CONVOLVE_SLACK;
    float *next = detector->memory = sc_allocate(7 * plane, sizeof(float), error);
    for (int i = 0; next && i < 2; i++, next += 3 * plane) {
        detector->signal[i] = next;
        detector->narrow[i] = next + plane;
        detector->pairs[i] = next + 2 * plane;
    }
    detector->against = next;
    return next != NULL;
}

sc_tv_fm_detector *sc_tv_fm_detector_create(const sc_atv_tuning *tuning, double rate_hz,
                                            size_t block, sc_error *error)
{
    sc_tv_fm_detector *detector = sc_allocate(1, sizeof *detector, error);
    if (!detector)
        return NULL;
    const sc_tv_family *family = tuning->standard->family;
    const float fold_v = (float)fabs(rate_hz / sc_atv_hz_per_volt(tuning));
    *detector = (sc_tv_fm_detector){
        .rate_hz = rate_hz,
        .turns_per_sample = tuning->carrier_hz / rate_hz,
        .block = block,
        .volts_per_turn = tuning->negative ? -fold_v : fold_v,
        .centre_v = tuning->emphasis ? 0 : (family->white_v + family->sync_v) / 2,
        .unfolds = !tuning->emphasis && fold_v < SC_FM_WIDEST_FOLD_V,
        .unfolder = {.fold_v = fold_v, .rate_hz = rate_hz},
        .copy = -1,
        .gain = 1,
        .copied = 1,
    };
    bool made = true;
    for (int i = 0; made && i < COPIES; i++) {
        detector->cutoffs_hz[i] =
            pow(COPY_RATIO, i) *
            (tuning->deviation_hz * sc_atv_low_gain(tuning) + NARROWEST_MARGIN_HZ);
        detector->filters[i] = sc_shaped_fir_create(copy_response, &detector->cutoffs_hz[i],
                                                    rate_hz, COPY_DETAIL_HZ, error);
        made = detector->filters[i] != NULL;
    }
    detector->delay = made ? sc_shaped_fir_delay(detector->filters[0]) : 0;
    if (made && allocate(detector, error))
        return detector;
    sc_tv_fm_detector_destroy(detector);
    return NULL;
}

void sc_tv_fm_detector_destroy(sc_tv_fm_detector *detector)
{
    if (!detector)
        return;
    for (int i = 0; i < COPIES; i++)
        sc_shaped_fir_destroy(detector->filters[i]);
    free(detector->memory);
    free(detector);
}

static void make_copy(sc_tv_fm_detector *detector, int copy)
{
    for (int i = 0; i < 2; i++) {
        detector->narrow[i][0] = detector->narrow[i][detector->block];
        sc_shaped_fir_run_alone(detector->filters[copy], detector->signal[i],
                                detector->narrow[i] + 1, detector->block);
    }
}

// The carrier's amplitude is constant, so the power's variance is the noise's doing: the M2M4
// estimate. Returns the copy that suits, or -1.
static int choose_copy(sc_tv_fm_detector *detector)
{
    float moments[2];
    const float count = (float)detector->block;
    sc_tv_moments(detector->signal[0], detector->signal[1], detector->gain, moments,
                  detector->block);
    const float power = moments[0] / count;
    if (!(power > 1e-6f && power < 1e6f)) {
        detector->gain = fminf(fmaxf(detector->gain * (power < 1 ? 1e3f : 1e-3f), 1e-6f), 1e12f);
        return -1;
    }
    detector->measures += detector->measures < MEASURE_MEMORY;
    const float part = 1 / (float)detector->measures;
    detector->spread += part * (moments[1] / count / (power * power) - 1 - detector->spread);
    const float carrier = sqrtf(fmaxf(1 - detector->spread, 0));
    if (carrier > CLICK_FREE * (1 - carrier))
        return -1;

    int copy = 0;
    while (copy + 1 < COPIES && carrier > COPY_WANTED * (1 - carrier) * 2 *
                                              detector->cutoffs_hz[copy + 1] / detector->rate_hz)
        copy++;
    const float band = (float)(2 * detector->cutoffs_hz[copy] / detector->rate_hz);
    if (band > 0.8f)
        return -1;
    for (int i = 0; i < 2; i++)
        sc_shaped_fir_run_alone(detector->filters[copy], detector->signal[i], detector->pairs[i],
                                detector->block);
    sc_tv_moments(detector->pairs[0], detector->pairs[1], detector->gain, moments, detector->block);
    detector->copied +=
        part * (moments[0] / count / power - (1 - carrier) * band - detector->copied);
    return detector->copied > LEAST_COPIED * carrier ? copy : -1;
}

static void extend_threshold(sc_tv_fm_detector *detector, float *turns)
{
    const size_t block = detector->block;
    make_copy(detector, detector->copy);
    sc_discriminate(detector->narrow[0] + 1, detector->narrow[1] + 1, turns, block);
    // With the copy and the signal interleaved, every other step is from the one to the other.
    for (int i = 0; i < 2; i++)
        for (size_t n = 0; n < block; n++) {
            detector->pairs[i][2 * n] = detector->narrow[i][n + 1];
            detector->pairs[i][2 * n + 1] = detector->signal[i][detector->delay + n];
        }
    float *against = detector->against;
    sc_discriminate(detector->pairs[0] + 1, detector->pairs[1] + 1, against, 2 * block - 1);
    turns[0] += against[0] - detector->last_against;
    for (size_t n = 1; n < block; n++)
        turns[n] += against[2 * n] - against[2 * n - 2];
    detector->last_against = against[2 * block - 2];
}

void sc_tv_fm_detector_run(sc_tv_fm_detector *detector, const float *radio, float *video)
{
    const size_t block = detector->block, past = 2 * detector->delay;
    for (int i = 0; i < 2; i++)
        memmove(detector->signal[i], detector->signal[i] + block, past * sizeof(float));
    const sc_tv_mixer mixer = {0, 0, 1, (float)detector->turns, (float)detector->turns_per_sample};
    float sums[4];
    sc_tv_turn_back(radio, &mixer, detector->signal[0] + past, detector->signal[1] + past, sums,
                    block);
    detector->turns = fmod(detector->turns + (double)block * mixer.turns_per_sample, 1);

    if (detector->until_measure-- == 0) {
        detector->until_measure = MEASURE_BLOCKS - 1;
        detector->copy = choose_copy(detector);
    }
    const float *i = detector->signal[0] + detector->delay,
                *q = detector->signal[1] + detector->delay;
    if (detector->copy >= 0) {
        extend_threshold(detector, video);
    } else {
        sc_discriminate(i, q, video, block);
        // Should the extension start with the next block, it carries on from the signal itself.
        detector->narrow[0][block] = i[block - 1];
        detector->narrow[1][block] = q[block - 1];
        detector->last_against = 0;
    }
    sc_tv_scale(video, detector->volts_per_turn, detector->centre_v, block);
    if (detector->unfolds)
        sc_fm_unfold(&detector->unfolder, video, block);
}
