// SPDX-License-Identifier: GPL-3.0-or-later
// The audio is oversampled by the filter that emphasises it. The limiter then sees the peaks
// between its samples, and a straight line between neighbours is a good enough interpolator.
#include "tv/transmit/sound_modulator.h"

#include "base/number.h"
#include "dsp/lanes.h"
#include "dsp/oscillator.h"
#include "dsp/shaped_fir.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define STOP_PER_PASS 1.2 // the edges of the audio filter
#define OVERSAMPLED_HZ 384e3
#define LOUDEST_INPUT 100.0f
#define LIMITER_RELEASE_S 0.2
#define QUEUE_S 0.3 // live audio keeps it half full
#define MOST_TRIM 1e-3

enum { FRACTION_BITS = 32, MOST_OVERSAMPLING = 8 };

struct sc_sound_modulator {
    sc_atv_channel channel;
    bool live;
    int oversampling;
    sc_shaped_fir *filter;
    float limiter_gain, limiter_release;

    float *queue;
    size_t capacity, queued;
    uint64_t place; ///< in the queue, with FRACTION_BITS
    uint64_t step;  ///< of `place` for each video sample, if the two clocks agree
    bool filling;   ///< live audio ran out, and waits until the queue is half full again

    uint32_t phase;
    float audio[SC_SOUND_CHUNK + SC_LANES], turns[SC_SOUND_CHUNK];
    uint32_t phases[SC_SOUND_CHUNK];
};

static double stop_hz(const sc_sound_modulator *modulator)
{
    return fmin(STOP_PER_PASS * SC_TV_AUDIO_HZ, modulator->channel.audio_rate_hz / 2);
}

static sc_response audio_response(double hz, const void *context)
{
    const sc_sound_modulator *modulator = context;
    sc_response response =
        sc_response_shelf(2 * M_PI * hz * 1e-6 * modulator->channel.sound.emphasis_us, 0);
    response.gain *= modulator->oversampling *
                     sc_response_edge(hz, stop_hz(modulator) / STOP_PER_PASS, stop_hz(modulator));
    return response;
}

sc_sound_modulator *sc_sound_modulator_create(const sc_atv_channel *channel, bool live,
                                              sc_error *error)
{
    sc_sound_modulator *modulator = sc_allocate(1, sizeof *modulator, error);
    if (!modulator)
        return NULL;
    modulator->channel = *channel;
    modulator->live = modulator->filling = live;
    modulator->oversampling =
        sc_min((int)ceil(OVERSAMPLED_HZ / channel->audio_rate_hz), MOST_OVERSAMPLING);
    const double queue_hz = modulator->oversampling * channel->audio_rate_hz;
    modulator->limiter_gain = 1;
    modulator->limiter_release = (float)(1 / (LIMITER_RELEASE_S * queue_hz));
    modulator->step = (uint64_t)llround(ldexp(queue_hz / channel->rate_hz, FRACTION_BITS));
    modulator->capacity = (size_t)(QUEUE_S * queue_hz);
    // Twice the capacity, so that what is queued seldom has to be moved to the front.
    modulator->queue = sc_allocate(2 * modulator->capacity, sizeof(float), error);
    const double edge_hz = stop_hz(modulator) * (1 - 1 / STOP_PER_PASS);
    modulator->filter = sc_shaped_fir_create(audio_response, modulator, queue_hz, edge_hz, error);
    if (modulator->queue && modulator->filter)
        return modulator;
    sc_sound_modulator_destroy(modulator);
    return NULL;
}

void sc_sound_modulator_destroy(sc_sound_modulator *modulator)
{
    if (!modulator)
        return;
    sc_shaped_fir_destroy(modulator->filter);
    free(modulator->queue);
    free(modulator);
}

/// The gain falls at once and recovers slowly, so only the first peak of a loud passage is clipped.
static void limit(sc_sound_modulator *modulator, float *audio, size_t count)
{
    float gain = modulator->limiter_gain;
    for (size_t i = 0; i < count; i++) {
        gain = sc_clampf(gain * (1 + modulator->limiter_release), 0, 1);
        if (gain * fabsf(audio[i]) > 1)
            gain = 1 / fabsf(audio[i]);
        audio[i] *= gain;
    }
    modulator->limiter_gain = gain;
}

static size_t unplayed(const sc_sound_modulator *modulator)
{
    return modulator->queued - (size_t)(modulator->place >> FRACTION_BITS);
}

size_t sc_sound_modulator_write(sc_sound_modulator *modulator, const float *audio, size_t count)
{
    const size_t factor = (size_t)modulator->oversampling, kept = unplayed(modulator);
    const size_t room = (modulator->capacity - kept) / factor;
    count = count < room ? count : room;
    if (modulator->queued + count * factor > 2 * modulator->capacity) {
        memmove(modulator->queue, modulator->queue + modulator->queued - kept,
                kept * sizeof(float));
        modulator->queued = kept;
        modulator->place = (uint32_t)modulator->place;
    }
    float *fresh = modulator->queue + modulator->queued;
    memset(fresh, 0, count * factor * sizeof *fresh);
    for (size_t i = 0; i < count; i++)
        fresh[i * factor] =
            isfinite(audio[i]) ? sc_clampf(audio[i], -LOUDEST_INPUT, LOUDEST_INPUT) : 0;
    sc_shaped_fir_run(modulator->filter, fresh, fresh, count * factor);
    limit(modulator, fresh, count * factor);
    modulator->queued += count * factor;
    return count;
}

/// Live audio is played a little faster when the queue is over half full, and slower when under.
static uint64_t present_step(const sc_sound_modulator *modulator)
{
    const double surplus = 2.0 * (double)unplayed(modulator) / (double)modulator->capacity - 1;
    return modulator->live ? (uint64_t)((double)modulator->step * (1 + MOST_TRIM * surplus))
                           : modulator->step;
}

size_t sc_sound_modulator_lasts(const sc_sound_modulator *modulator)
{
    if (unplayed(modulator) < 2)
        return 0;
    const uint64_t last = (uint64_t)(modulator->queued - 1) << FRACTION_BITS;
    return (size_t)((last - modulator->place - 1) / present_step(modulator) + 1);
}

/// Writes a whole number of eights.
SC_INLINE void draw_line(float from, float to, uint32_t fraction, uint32_t step, float *out,
                         size_t count)
{
    for (size_t first = 0; first < count; first += SC_LANES, fraction += SC_LANES * step)
#pragma omp simd
        for (uint32_t i = 0; i < SC_LANES; i++)
            out[first + i] =
                from + (to - from) * ((float)(int32_t)((fraction + i * step) >> 1) * 0x1p-31f);
}

SC_INLINE void interpolate(sc_sound_modulator *modulator, size_t count)
{
    if (unplayed(modulator) >= modulator->capacity / 2)
        modulator->filling = false;
    const size_t lasts = modulator->filling ? 0 : sc_sound_modulator_lasts(modulator);
    const size_t heard = count < lasts ? count : lasts;
    const uint64_t step = present_step(modulator);
    uint64_t place = modulator->place;
    for (size_t done = 0; done < heard;) {
        const float *pair = modulator->queue + (place >> FRACTION_BITS);
        const size_t between = (UINT32_MAX - (uint32_t)place) / (uint32_t)step + 1;
        const size_t now = between < heard - done ? between : heard - done;
        draw_line(pair[0], pair[1], (uint32_t)place, (uint32_t)step, modulator->audio + done, now);
        done += now;
        place += now * step;
    }
    modulator->place = place;
    memset(modulator->audio + heard, 0, (count - heard) * sizeof(float));
    modulator->filling = modulator->live && heard < count;
}

static SC_MULTIVERSION(void, make_phases, (sc_sound_modulator * modulator, size_t count),
                       (modulator, count))
{
    const sc_atv_channel *channel = &modulator->channel;
    const float centre = (float)(channel->sound.carrier_hz / channel->rate_hz);
    const float deviation = (float)(channel->sound.deviation_hz / channel->rate_hz);
    interpolate(modulator, count);
    for (size_t i = 0; i < count; i++)
        modulator->turns[i] = centre + deviation * modulator->audio[i];
    modulator->phase =
        sc_oscillator_advance(modulator->phase, modulator->turns, modulator->phases, count);
}

float sc_sound_modulator_peak(const sc_tv_sound *sound)
{
    return sound->deviation_hz == 0 ? 1 + SC_AM_SOUND_DEPTH : 1;
}

void sc_sound_modulator_real(sc_sound_modulator *modulator, float level, float *out, size_t count)
{
    make_phases(modulator, count);
    sc_oscillator_sine(modulator->phases, level, out, count);
}

void sc_sound_modulator_complex(sc_sound_modulator *modulator, float level, float *out,
                                size_t count)
{
    make_phases(modulator, count);
    sc_oscillator_complex(modulator->phases, level, out, count);
    if (modulator->channel.sound.deviation_hz != 0)
        return;
    for (size_t i = 0; i < count; i++) {
        const float envelope = 1 + SC_AM_SOUND_DEPTH * modulator->audio[i];
        out[2 * i] *= envelope;
        out[2 * i + 1] *= envelope;
    }
}
