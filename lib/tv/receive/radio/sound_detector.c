// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/sound_detector.h"

#include "base/number.h"
#include "dsp/fir_design.h"
#include "dsp/lanes.h"
#include "dsp/shaped_fir.h"
#include "kernels/support/multiversion.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// The channel holds 85 kHz of deviation, and stops short of NICAM and a second sound carrier.
#define CHANNEL_RATE_HZ 400e3
#define CHANNEL_PASS_HZ 95e3
#define CHANNEL_STOP_HZ 220e3
#define CHANNEL_STOP_DB 55
#define LONGEST_TROUGH_S 0.005
#define MEAN_HZ 5 // below this, a change is taken to be the carrier's own

struct sc_sound_detector {
    sc_tv_sound sound;
    double audio_rate_hz;
    double channel_rate_hz;
    size_t block, decimation, length;
    float *taps;  // a band-pass about the carrier: the real parts, then the imaginary
    float *i, *q; // length - 1 old samples, then a block
    size_t next;  // where in them the next channel sample starts
    double complex carrier_step; // undoes the carrier's turn from one channel sample to the next
    double complex before;
    double mean;
    double settled; // channel samples in that mean
    int faint;      // channel samples in a row that were far below it
    sc_shaped_fir *audio_filter;
    float *detected; // the last sample of the block before, then this block's
    double place;    // of the next audio sample in that
};

static double audio_pass_hz(const sc_sound_detector *detector)
{
    return fmin(SC_TV_AUDIO_HZ, 0.4 * detector->audio_rate_hz);
}

static sc_response audio_response(double hz, const void *context)
{
    const sc_sound_detector *detector = context;
    sc_response response = sc_response_shelf(0, 2 * M_PI * hz * detector->sound.emphasis_us * 1e-6);
    response.gain *= sc_response_edge(hz, audio_pass_hz(detector), 1.25 * audio_pass_hz(detector));
    return response;
}

static void design_channel(sc_sound_detector *detector, int taps, double rate_hz)
{
    const double carrier_rad = 2 * M_PI * detector->sound.carrier_hz / rate_hz;
    sc_fir_lowpass(detector->taps, taps, (CHANNEL_PASS_HZ + CHANNEL_STOP_HZ) / 2 / rate_hz,
                   CHANNEL_STOP_DB);
    for (size_t n = 0; n < detector->length; n++) {
        detector->taps[detector->length + n] =
            detector->taps[n] * (float)-sin(carrier_rad * (double)n);
        detector->taps[n] *= (float)cos(carrier_rad * (double)n);
    }
    detector->carrier_step = cexp(-I * carrier_rad * (double)detector->decimation);
}

sc_sound_detector *sc_sound_detector_create(const sc_tv_sound *sound, double rate_hz,
                                            double audio_rate_hz, size_t block, sc_error *error)
{
    sc_sound_detector *detector = sc_allocate(1, sizeof *detector, error);
    if (!detector)
        return NULL;
    detector->sound = *sound;
    detector->audio_rate_hz = audio_rate_hz;
    detector->block = block;
    detector->decimation = (size_t)(rate_hz / CHANNEL_RATE_HZ);
    detector->channel_rate_hz = rate_hz / (double)detector->decimation;
    const int taps = sc_fir_length((CHANNEL_STOP_HZ - CHANNEL_PASS_HZ) / rate_hz, CHANNEL_STOP_DB);
    detector->length = sc_round_up((size_t)taps, 2 * SC_LANES);
    detector->taps = sc_lanes_allocate(2 * detector->length, error);
    detector->i = sc_allocate(detector->length + block, sizeof(float), error);
    detector->q = sc_allocate(detector->length + block, sizeof(float), error);
    detector->detected = sc_allocate(block / detector->decimation + 2, sizeof(float), error);
    detector->audio_filter = sc_shaped_fir_create(
        audio_response, detector, detector->channel_rate_hz, audio_pass_hz(detector) / 4, error);
    if (!detector->taps || !detector->i || !detector->q || !detector->detected ||
        !detector->audio_filter) {
        sc_sound_detector_destroy(detector);
        return NULL;
    }
    design_channel(detector, taps, rate_hz);
    return detector;
}

void sc_sound_detector_destroy(sc_sound_detector *detector)
{
    if (!detector)
        return;
    free(detector->taps);
    free(detector->i);
    free(detector->q);
    free(detector->detected);
    sc_shaped_fir_destroy(detector->audio_filter);
    free(detector);
}

// The four products of a complex filter in one pass, which takes a third of the time of VOLK's.
static SC_MULTIVERSION(double complex, filter, (const sc_sound_detector *detector), (detector))
{
    const sc_lanes *real = (const sc_lanes *)detector->taps;
    const sc_lanes *imaginary = (const sc_lanes *)(detector->taps + detector->length);
    const sc_lanes *i = (const sc_lanes *)(detector->i + detector->next);
    const sc_lanes *q = (const sc_lanes *)(detector->q + detector->next);
    sc_lanes sums[SC_LANES] = {{0}};
    for (size_t n = 0; n < detector->length / SC_LANES; n += 2) {
        SC_UNROLLED
        for (size_t k = 0; k < 2; k++) {
            sums[4 * k] += real[n + k] * i[n + k];
            sums[4 * k + 1] += imaginary[n + k] * q[n + k];
            sums[4 * k + 2] += imaginary[n + k] * i[n + k];
            sums[4 * k + 3] += real[n + k] * q[n + k];
        }
    }
    float parts[SC_LANES];
    sc_lanes_total(sums, parts);
    return parts[0] + parts[4] - parts[1] - parts[5] +
           I * (parts[2] + parts[6] + parts[3] + parts[7]);
}

// Modulation can only double an AM carrier, and cannot hold it near zero for long.
static bool level_jumped(sc_sound_detector *detector, double level)
{
    detector->faint = level < detector->mean / 16 ? detector->faint + 1 : 0;
    return level > 4 * detector->mean ||
           detector->faint > LONGEST_TROUGH_S * detector->channel_rate_hz;
}

static float detect(sc_sound_detector *detector, double complex carrier)
{
    const bool fm = detector->sound.deviation_hz > 0;
    const double value =
        fm ? carg(carrier * conj(detector->before) * detector->carrier_step) : cabs(carrier);
    detector->before = carrier;
    // An FM carrier is close to where it should be. An AM carrier's level has to be learnt.
    const double memory = detector->channel_rate_hz / (2 * M_PI * MEAN_HZ);
    if (!fm && level_jumped(detector, value))
        detector->settled = 0;
    detector->settled = fm ? memory : fmin(detector->settled + 1, memory);
    detector->mean += (value - detector->mean) / detector->settled;
    const double full_scale =
        fm ? 2 * M_PI * detector->sound.deviation_hz / detector->channel_rate_hz
           : SC_AM_SOUND_DEPTH * detector->mean + 1e-12;
    return (float)((value - detector->mean) / full_scale);
}

// The channel's rate is so far above the filtered audio that straight lines join its samples well.
static size_t resample(sc_sound_detector *detector, size_t count, float *audio)
{
    const float *in = detector->detected;
    size_t made = 0;
    while (detector->place < (double)count) {
        const size_t n = (size_t)detector->place;
        const float part = (float)(detector->place - (double)n);
        audio[made++] = sc_clampf(in[n] + part * (in[n + 1] - in[n]), -1, 1);
        detector->place += detector->channel_rate_hz / detector->audio_rate_hz;
    }
    detector->place -= (double)count;
    detector->detected[0] = in[count];
    return made;
}

size_t sc_sound_detector_run(sc_sound_detector *detector, const float *i, const float *q,
                             float *audio)
{
    const size_t block = detector->block, history = detector->length - 1;
    memcpy(detector->i + history, i, block * sizeof(float));
    if (q)
        memcpy(detector->q + history, q, block * sizeof(float));
    size_t count = 0;
    for (; detector->next < block; detector->next += detector->decimation)
        detector->detected[++count] = detect(detector, filter(detector));
    detector->next -= block;
    memmove(detector->i, detector->i + block, history * sizeof(float));
    memmove(detector->q, detector->q + block, history * sizeof(float));

    sc_shaped_fir_run(detector->audio_filter, detector->detected + 1, detector->detected + 1,
                      count);
    return resample(detector, count, audio);
}
