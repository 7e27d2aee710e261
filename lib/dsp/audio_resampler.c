// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/audio_resampler.h"

#include "dsp/fir_design.h"

#include <volk/volk.h>

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const double attenuation_db = 80;

/// The band that is kept, and where the stop band starts, as fractions of the lower rate.
static const double pass_edge = 0.42, stop_edge = 0.5;

/// The filter grows with the ratio of the rates, and so does the time that it takes.
static const double most_ratio = 1000;

/// Filters in each sample of the lower rate. A straight line between two errs by 90 dB.
enum { PHASES = 256 };

enum { FRESH_SAMPLES = 4096 };

struct sc_audio_resampler {
    double step; ///< input samples in each output sample
    int taps, phases;
    float *filters;          ///< one more than `phases`
    float *history;          ///< from `taps / 2 - 1` samples before the input's first
    size_t held;             ///< in `history`
    uint64_t dropped, given; ///< from the front of `history`; as output
    uint64_t taken;
};

sc_audio_resampler *sc_audio_resampler_create(double from_hz, double to_hz, sc_error *error)
{
    if (!sc_check_range("the sample rate", to_hz, from_hz / most_ratio, from_hz * most_ratio, "Hz",
                        error))
        return NULL;
    sc_audio_resampler *resampler = sc_allocate(1, sizeof *resampler, error);
    if (!resampler)
        return NULL;
    const double lower = fmin(to_hz / from_hz, 1), width = (pass_edge + stop_edge) * lower;
    const int taps = resampler->taps =
        sc_fir_length((stop_edge - pass_edge) * lower, attenuation_db) + 1;
    const int phases = resampler->phases = (int)ceil(PHASES * lower), half = taps / 2;
    resampler->step = from_hz / to_hz;
    resampler->held = (size_t)half - 1;
    resampler->filters = sc_allocate((size_t)(phases + 1) * (size_t)taps, sizeof(float), error);
    resampler->history = sc_allocate((size_t)taps + FRESH_SAMPLES, sizeof(float), error);
    if (!resampler->filters || !resampler->history) {
        sc_audio_resampler_destroy(resampler);
        return NULL;
    }
    for (int phase = 0; phase <= phases; phase++)
        for (int tap = 0; tap < taps; tap++) {
            const double distance = tap - (half - 1) - (double)phase / phases;
            resampler->filters[phase * taps + tap] =
                (float)(width * sc_sinc(width * distance) *
                        sc_kaiser(distance / half, attenuation_db));
        }
    return resampler;
}

void sc_audio_resampler_destroy(sc_audio_resampler *resampler)
{
    if (!resampler)
        return;
    free(resampler->filters);
    free(resampler->history);
    free(resampler);
}

/// The time of the next output, in input samples.
static double next_time(const sc_audio_resampler *resampler)
{
    return (double)resampler->given * resampler->step;
}

static size_t give(sc_audio_resampler *resampler, float *output, size_t room)
{
    const size_t taps = (size_t)resampler->taps;
    size_t done = 0;
    for (; done < room; done++, resampler->given++) {
        const double time = next_time(resampler) - (double)resampler->dropped;
        const size_t first = (size_t)time;
        if (first + taps > resampler->held || next_time(resampler) >= (double)resampler->taken)
            break;
        const double phase = (time - (double)first) * resampler->phases;
        const float *filter = resampler->filters + (size_t)phase * taps;
        float early, late;
        volk_32f_x2_dot_prod_32f(&early, resampler->history + first, filter, (unsigned)taps);
        volk_32f_x2_dot_prod_32f(&late, resampler->history + first, filter + taps, (unsigned)taps);
        output[done] = early + (late - early) * (float)(phase - floor(phase));
    }
    return done;
}

/// Drops what no output needs any more, and returns the room for fresh samples.
static size_t make_room(sc_audio_resampler *resampler)
{
    const size_t old = (size_t)((uint64_t)next_time(resampler) - resampler->dropped);
    resampler->held -= old;
    resampler->dropped += old;
    memmove(resampler->history, resampler->history + old, resampler->held * sizeof(float));
    return (size_t)resampler->taps + FRESH_SAMPLES - resampler->held;
}

size_t sc_audio_resampler_run(sc_audio_resampler *resampler, const float *input, size_t *count,
                              float *output, size_t room)
{
    size_t taken = 0, done = give(resampler, output, room);
    while (done < room && taken < *count) {
        const size_t space = make_room(resampler),
                     fresh = *count - taken < space ? *count - taken : space;
        memcpy(resampler->history + resampler->held, input + taken, fresh * sizeof(float));
        resampler->held += fresh;
        resampler->taken += fresh;
        taken += fresh;
        done += give(resampler, output + done, room - done);
    }
    *count = taken;
    return done;
}

size_t sc_audio_resampler_drain(sc_audio_resampler *resampler, float *output, size_t room)
{
    size_t done = give(resampler, output, room);
    while (done < room && next_time(resampler) < (double)resampler->taken) {
        // Silence follows, which is taken back in case the input goes on after all.
        const size_t space = make_room(resampler);
        memset(resampler->history + resampler->held, 0, space * sizeof(float));
        resampler->held += space;
        const size_t count = give(resampler, output + done, room - done);
        resampler->held -= space;
        done += count;
    }
    return done;
}
