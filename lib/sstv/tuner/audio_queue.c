// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/audio_queue.h"

#include "base/number.h"
#include "sstv/tuner/band/interpolator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define HIGHEST_HZ 3400.0

enum {
    CROSSFADE = 256, ///< 11 ms
    GUARD = 64,      ///< more than the interpolator's reach, and less than the crossfade
};

struct sc_audio_queue {
    sc_interpolator *interpolator; ///< NULL at the channel's own rate
    double step;
    int64_t hops, taken;
    float samples[GUARD + SC_WINDOW_HOP + CROSSFADE];
};

sc_audio_queue *sc_audio_queue_create(double rate_hz, sc_error *error)
{
    sc_audio_queue *queue = sc_allocate(1, sizeof *queue, error);
    if (!queue)
        return NULL;
    queue->step = SC_CHANNEL_RATE_HZ / rate_hz;
    if (queue->step == 1)
        return queue;
    const double stop_hz = fmin(rate_hz, SC_CHANNEL_RATE_HZ) - HIGHEST_HZ;
    queue->interpolator = sc_interpolator_create(HIGHEST_HZ / SC_CHANNEL_RATE_HZ,
                                                 stop_hz / SC_CHANNEL_RATE_HZ, error);
    if (queue->interpolator)
        return queue;
    free(queue);
    return NULL;
}

void sc_audio_queue_destroy(sc_audio_queue *queue)
{
    if (queue)
        sc_interpolator_destroy(queue->interpolator);
    free(queue);
}

void sc_audio_queue_add(sc_audio_queue *queue, const float *block)
{
    float *hop = queue->samples + GUARD;
    memmove(queue->samples, queue->samples + SC_WINDOW_HOP, (GUARD + CROSSFADE) * sizeof *hop);
    for (int n = 0; n < SC_WINDOW_HOP + CROSSFADE; n++) {
        const float share = queue->hops ? sc_clampf((float)n / CROSSFADE, 0, 1) : 1;
        const float sample = block[SC_WINDOW_MARGIN + n];
        hop[n] = n < CROSSFADE ? hop[n] + share * (sample - hop[n]) : sample;
    }
    queue->hops++;
}

size_t sc_audio_queue_waiting(const sc_audio_queue *queue)
{
    return (size_t)((int64_t)ceil((double)(queue->hops * SC_WINDOW_HOP) / queue->step) -
                    queue->taken);
}

void sc_audio_queue_take(sc_audio_queue *queue, float *audio, size_t count)
{
    const double start =
        GUARD + (double)queue->taken * queue->step - (double)((queue->hops - 1) * SC_WINDOW_HOP);
    if (queue->interpolator)
        sc_interpolate(queue->interpolator, queue->samples, start, queue->step, audio, count);
    else
        memcpy(audio, queue->samples + (int)start, count * sizeof *audio);
    for (size_t n = 0; n < count; n++)
        audio[n] = sc_clampf(audio[n], -1, 1);
    queue->taken += (int64_t)count;
}

int64_t sc_audio_queue_taken(const sc_audio_queue *queue)
{
    return queue->taken;
}
