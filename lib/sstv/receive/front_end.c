// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/front_end.h"

#include "base/number.h"
#include "dsp/fir_design.h"
#include "dsp/lanes.h"
#include "kernels/convolve.h"
#include "kernels/front_end.h"
#include "kernels/support/multiversion.h"
#include "sstv/receive/polar.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { RATE_HZ = SC_BASEBAND_RATE_HZ, BAND_TAPS = 97, VIDEO_TAPS = 17 };

_Static_assert(SC_BLOCK % SC_ANALYTIC_GROUP == 0, "the kernels make whole groups");

static const double lowest_hz = 180, highest_hz = 3560, plain_video_hz = 900, stop_band_db = 60;

/// How finely the resampler places a sample in time.
static const double resampler_steps_hz = 4e6;

struct sc_front_end {
    double step; ///< audio samples to one of ours
    bool plain, finishing;

    float *resampler; ///< `phases` filters of `taps` each
    int phases, taps;
    float *audio;
    int64_t audio_first, audio_end; ///< the samples that `audio` holds
    int64_t written;                ///< audio_end, less any silence added at the finish

    int64_t resampled; ///< our samples so far; the output is `delay` behind
    int delay;
    float real[BAND_TAPS - 1 + SC_BLOCK];
    float band_re[BAND_TAPS], band_im[BAND_TAPS];
    sc_baseband_block mixer; ///< the oscillator, which turns a whole number of times in a block
    sc_baseband_block out;

    sc_to_polar to_polar;
    sc_from_polar from_polar;
    float video[VIDEO_TAPS - 1 + SC_BLOCK + SC_CONVOLVE_SLACK], video_taps[VIDEO_TAPS];
};

static void design_resampler(sc_front_end *d)
{
    for (int phase = 0; phase < d->phases; phase++)
        for (int i = 0; i < d->taps; i++) {
            const double at = i + 1 - d->taps / 2.0 - (double)phase / d->phases;
            d->resampler[phase * d->taps + i] =
                sc_sinc(at / d->step) / d->step * sc_kaiser(2 * at / d->taps, stop_band_db);
        }
}

/// Keeps positive frequencies only, and has an exact null for a sound card's DC offset.
static void design_band_pass(sc_front_end *d)
{
    float low_pass[BAND_TAPS], window[BAND_TAPS];
    sc_fir_lowpass(low_pass, BAND_TAPS, (highest_hz - lowest_hz) / 2 / RATE_HZ, stop_band_db);
    double leak = 0, window_sum = 0;
    for (int i = 0; i < BAND_TAPS; i++) {
        const double at = i - (BAND_TAPS - 1) / 2.0;
        const double angle = -M_PI * (highest_hz + lowest_hz) / RATE_HZ * at;
        d->band_re[i] = 2 * low_pass[i] * cos(angle);
        d->band_im[i] = 2 * low_pass[i] * sin(angle);
        window[i] = sc_kaiser(2 * at / (BAND_TAPS - 1), stop_band_db);
        leak += d->band_re[i];
        window_sum += window[i];
    }
    for (int i = 0; i < BAND_TAPS; i++)
        d->band_re[i] -= leak * window[i] / window_sum;
}

sc_front_end *sc_front_end_create(double rate_hz, bool plain, sc_error *error)
{
    if (!sc_check_range("the sample rate", rate_hz, 8000, 192000, "Hz", error))
        return NULL;
    sc_front_end *d = sc_allocate(1, sizeof *d, error);
    if (!d)
        return NULL;
    d->step = rate_hz / RATE_HZ;
    d->plain = plain;
    d->phases = d->step == floor(d->step) ? 1 : (int)ceil(resampler_steps_hz / rate_hz);
    d->taps = 32 * (int)ceil(0.66 * d->step);
    d->delay = BAND_TAPS / 2 + (plain ? VIDEO_TAPS / 2 : 0);

    d->resampler = sc_lanes_allocate((size_t)d->phases * d->taps, error);
    d->audio = sc_allocate((size_t)(2 * SC_BLOCK * d->step) + 2 * d->taps, sizeof(float), error);
    if (!d->resampler || !d->audio) {
        sc_front_end_destroy(d);
        return NULL;
    }
    design_resampler(d);
    design_band_pass(d);
    for (int i = 0; i < SC_BLOCK; i++) {
        d->mixer.re[i] = (float)cos(2 * M_PI * SC_CENTRE_HZ * i / RATE_HZ);
        d->mixer.im[i] = (float)-sin(2 * M_PI * SC_CENTRE_HZ * i / RATE_HZ);
    }
    sc_front_end_reset(d);
    sc_fir_lowpass(d->video_taps, VIDEO_TAPS, plain_video_hz / RATE_HZ, 40);
    return d;
}

void sc_front_end_destroy(sc_front_end *front_end)
{
    if (!front_end)
        return;
    free(front_end->resampler);
    free(front_end->audio);
    free(front_end);
}

void sc_front_end_reset(sc_front_end *front_end)
{
    sc_front_end *d = front_end;
    d->audio_first = -d->taps;
    d->audio_end = d->written = d->resampled = 0;
    d->finishing = false;
    memset(d->audio, 0, (size_t)d->taps * sizeof *d->audio);
    memset(d->real, 0, sizeof d->real);
}

/// The audio samples still wanted for the next block.
static size_t shortfall(const sc_front_end *d)
{
    const double last = (double)(d->resampled + d->delay + SC_BLOCK) * d->step;
    return (size_t)((int64_t)last + d->taps / 2 + 1 - d->audio_end);
}

static SC_MULTIVERSION(void, copy_sane,
                       (const float *restrict in, float *restrict out, size_t count),
                       (in, out, count))
{
    for (size_t i = 0; i < count; i++) {
        const float size = fabsf(in[i]);
        out[i] = size > SC_QUIETEST && size < SC_LOUDEST ? in[i] : 0;
    }
}

size_t sc_front_end_write(sc_front_end *front_end, const float *audio, size_t count)
{
    sc_front_end *d = front_end;
    const size_t wanted = shortfall(d), taken = count < wanted ? count : wanted;
    copy_sane(audio, d->audio + (d->audio_end - d->audio_first), taken);
    d->audio_end += (int64_t)taken;
    if (taken > 0) {
        d->written = d->audio_end;
        d->finishing = false;
    }
    return taken;
}

void sc_front_end_finish(sc_front_end *front_end)
{
    front_end->finishing = true;
}

/// Makes our samples from number `first` on, in eights, and drops the audio that is then done with.
static SC_MULTIVERSION(void, resample, (sc_front_end * d, int64_t first, int count, float *out),
                       (d, first, count, out))
{
    const int64_t origin = d->audio_first + d->taps / 2 - 1;
    const double start = (double)first * d->step - (double)origin;
    const double half_phase = 0.5 / d->phases;
    int starts[SC_BLOCK], filters[SC_BLOCK];
    for (int i = 0; i < SC_BLOCK; i++) {
        const double at = start + half_phase + i * d->step;
        starts[i] = (int)at;
        filters[i] = (int)((at - starts[i]) * d->phases) * d->taps;
    }
    sc_polyphase(d->audio, starts, d->resampler, d->phases > 1 ? filters : NULL, d->taps, out,
                 count);
    const int64_t keep = (int64_t)((double)(first + count) * d->step) - d->taps / 2;
    memmove(d->audio, d->audio + (keep - d->audio_first),
            (size_t)(d->audio_end - keep) * sizeof(float));
    d->audio_first = keep;
}

static SC_MULTIVERSION(void, mix,
                       (const sc_baseband_block *restrict mixer, sc_baseband_block *restrict block),
                       (mixer, block))
{
    for (int i = 0; i < SC_BLOCK; i++) {
        const float x = block->re[i], y = block->im[i];
        const float gain = fabsf(x) + fabsf(y) > SC_QUIETEST ? 1 : 0;
        block->re[i] = gain * (x * mixer->re[i] - y * mixer->im[i]);
        block->im[i] = gain * (x * mixer->im[i] + y * mixer->re[i]);
    }
}

static void filter_video(sc_front_end *d)
{
    sc_polar_block polar;
    sc_polar_of(&d->to_polar, &d->out, &polar);
    memmove(d->video, d->video + SC_BLOCK, (VIDEO_TAPS - 1) * sizeof(float));
    memcpy(d->video + VIDEO_TAPS - 1, polar.hz, sizeof polar.hz);
    sc_convolve(d->video_taps, VIDEO_TAPS, SC_TAPS_ALIKE, d->video, polar.hz, SC_BLOCK);
    sc_baseband_of(&d->from_polar, &polar, &d->out);
}

const sc_baseband_block *sc_front_end_read(sc_front_end *front_end)
{
    sc_front_end *d = front_end;
    const size_t missing = shortfall(d);
    if (missing > 0 && !(d->finishing && (double)d->resampled * d->step < (double)d->written))
        return NULL;
    memset(d->audio + (d->audio_end - d->audio_first), 0, missing * sizeof(float));
    d->audio_end += (int64_t)missing;

    float *fresh = d->real + BAND_TAPS - 1;
    memmove(d->real, d->real + SC_BLOCK, (BAND_TAPS - 1) * sizeof(float));
    if (d->resampled == 0)
        resample(d, 0, d->delay, fresh - d->delay);
    resample(d, d->resampled + d->delay, SC_BLOCK, fresh);
    d->resampled += SC_BLOCK;

    sc_analytic_filter(d->band_re, d->band_im, BAND_TAPS, d->real, d->out.re, d->out.im, SC_BLOCK);
    mix(&d->mixer, &d->out);
    if (d->plain)
        filter_video(d);
    return &d->out;
}
