// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/sound_detector.h"

#include "base/number.h"
#include "dsp/fir_design.h"
#include "dsp/lanes.h"
#include "dsp/shaped_fir.h"
#include "kernels/convolve.h"
#include "kernels/discriminator.h"
#include "kernels/turns.h"
#include "kernels/tv_radio.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The channel holds 85 kHz of deviation, and stops short of NICAM and a second sound carrier.
#define CHANNEL_RATE_HZ 320e3
#define CHANNEL_PASS_HZ 95e3
#define CHANNEL_STOP_HZ 220e3
#define CHANNEL_STOP_DB 55
#define LONGEST_TROUGH_S 0.005
#define MEAN_HZ 5 // below this, a change is taken to be the carrier's own

// Video that reaches as far as an AM sound carrier whistles at the line rate.
#define WHISTLE_HZ 15625.0
#define NOTCH_WIDTH_HZ 600.0

// A block has only a few channel samples, so they are detected and filtered in batches, a batch
// late.
enum { BATCH = SC_CONVOLVE_SLACK };

struct sc_sound_detector {
    sc_tv_sound sound;
    double audio_rate_hz;
    double channel_rate_hz;
    size_t block, decimation, length;
    float *taps;         // a band-pass about the carrier: the real parts, then the imaginary
    float *i, *q;        // `length` old samples, then a block
    size_t next;         // where in them the next channel sample starts
    float carrier_turns; // from one channel sample to the next
    float channel[2][BATCH + 1]; // I and Q: the last of the batch before, then this one's
    size_t gathered;
    double mean;
    double settled;    // channel samples in that mean
    int faint;         // channel samples in a row that were far below it
    double whistle[2]; // the state of a resonator
    sc_shaped_fir *audio_filter;
    float detected[BATCH + 1]; // likewise, but a batch behind
    double place;              // of the next audio sample in that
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
    detector->carrier_turns =
        (float)remainder(carrier_rad / (2 * M_PI) * (double)detector->decimation, 1);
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
    // Whole vectors apart, the filter's loads are aligned.
    const size_t most = (size_t)(rate_hz / CHANNEL_RATE_HZ);
    detector->decimation = most > 4 * SC_LANES ? most / SC_LANES * SC_LANES : most;
    detector->channel_rate_hz = rate_hz / (double)detector->decimation;
    const int taps = sc_fir_length((CHANNEL_STOP_HZ - CHANNEL_PASS_HZ) / rate_hz, CHANNEL_STOP_DB);
    detector->length = sc_round_up((size_t)taps, 16);
    detector->taps = sc_lanes_allocate(2 * detector->length, error);
    detector->i = sc_lanes_allocate(detector->length + block, error);
    detector->q = sc_lanes_allocate(detector->length + block, error);
    detector->audio_filter = sc_shaped_fir_create(
        audio_response, detector, detector->channel_rate_hz, audio_pass_hz(detector) / 4, error);
    if (!detector->taps || !detector->i || !detector->q || !detector->audio_filter) {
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
    sc_shaped_fir_destroy(detector->audio_filter);
    free(detector);
}

// Modulation can only double an AM carrier, and cannot hold it near zero for long.
static bool level_jumped(sc_sound_detector *detector, double level)
{
    detector->faint = level < detector->mean / 16 ? detector->faint + 1 : 0;
    return level > 4 * detector->mean ||
           detector->faint > LONGEST_TROUGH_S * detector->channel_rate_hz;
}

// An AM carrier's level has to be learnt.
static void detect_am(sc_sound_detector *detector, double memory, float *out)
{
    for (size_t n = 0; n < BATCH; n++) {
        const float i = detector->channel[0][n + 1], q = detector->channel[1][n + 1];
        const double level = sqrtf(i * i + q * q);
        if (level_jumped(detector, level))
            detector->settled = 0;
        detector->settled = fmin(detector->settled + 1, memory);
        detector->mean += (level - detector->mean) / detector->settled;
        out[n] = (float)((level - detector->mean) / (SC_AM_SOUND_DEPTH * detector->mean + 1e-12));
    }
}

static void remove_whistle(sc_sound_detector *detector, float *samples)
{
    const double radius = 1 - M_PI * NOTCH_WIDTH_HZ / detector->channel_rate_hz;
    const double twice_cosine = 2 * cos(2 * M_PI * WHISTLE_HZ / detector->channel_rate_hz);
    double *was = detector->whistle;
    for (size_t n = 0; n < BATCH; n++) {
        // The small constant keeps the state from going subnormal in silence.
        const double now = sc_clampf(samples[n], -2, 2) + 1e-20 +
                           radius * (twice_cosine * was[0] - radius * was[1]);
        samples[n] = (float)(radius * (now - twice_cosine * was[0] + was[1]));
        was[1] = was[0];
        was[0] = now;
    }
}

// An FM carrier is close to where it should be.
static void detect_fm(sc_sound_detector *detector, double memory, float *out)
{
    sc_discriminate(detector->channel[0] + 1, detector->channel[1] + 1, out, BATCH);
    const float per_turn = (float)(detector->channel_rate_hz / detector->sound.deviation_hz);
    const double part = 1 / memory;
    for (size_t n = 0; n < BATCH; n++) {
        const float turns = sc_wrap_turns(out[n] - detector->carrier_turns);
        detector->mean += (turns - detector->mean) * part;
        out[n] = per_turn * (turns - (float)detector->mean);
    }
}

static void detect_batch(sc_sound_detector *detector)
{
    const double memory = detector->channel_rate_hz / (2 * M_PI * MEAN_HZ);
    float *out = detector->detected + 1;
    detector->detected[0] = detector->detected[BATCH];
    if (detector->sound.deviation_hz > 0) {
        detect_fm(detector, memory, out);
    } else {
        detect_am(detector, memory, out);
        remove_whistle(detector, out);
    }
    sc_shaped_fir_run(detector->audio_filter, out, out, BATCH);
    for (int part = 0; part < 2; part++)
        detector->channel[part][0] = detector->channel[part][BATCH];
    detector->gathered = 0;
    detector->place -= BATCH;
}

// The channel's rate is so far above the filtered audio that straight lines join its samples well.
static size_t resample(sc_sound_detector *detector, float *audio)
{
    size_t made = 0;
    while (detector->place < (double)detector->gathered) {
        const float *in = detector->detected + (size_t)detector->place;
        const float part = (float)(detector->place - (double)(size_t)detector->place);
        audio[made++] = sc_clampf(in[0] + part * (in[1] - in[0]), -1, 1);
        detector->place += detector->channel_rate_hz / detector->audio_rate_hz;
    }
    return made;
}

size_t sc_sound_detector_run(sc_sound_detector *detector, const float *i, const float *q,
                             float *audio)
{
    const size_t block = detector->block, history = detector->length;
    memcpy(detector->i + history, i, block * sizeof(float));
    if (q)
        memcpy(detector->q + history, q, block * sizeof(float));
    size_t made = 0;
    for (; detector->next < block; detector->next += detector->decimation) {
        float sum[2];
        sc_tv_complex_dot(detector->taps, detector->i + detector->next,
                          q ? detector->q + detector->next : NULL, sum, detector->length);
        detector->gathered++;
        detector->channel[0][detector->gathered] = sum[0];
        detector->channel[1][detector->gathered] = sum[1];
        made += resample(detector, audio + made);
        if (detector->gathered == BATCH)
            detect_batch(detector);
    }
    detector->next -= block;
    memmove(detector->i, detector->i + block, history * sizeof(float));
    if (q)
        memmove(detector->q, detector->q + block, history * sizeof(float));
    return made;
}
