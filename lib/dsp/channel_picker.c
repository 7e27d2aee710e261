// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/channel_picker.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double memory_s = 2;

/// Another channel must be this much stronger to take over, as a change may jolt the phase.
static const double hysteresis = 2;

typedef struct {
    double low, band; ///< a state-variable filter
    double energy;
} channel;

struct sc_channel_picker {
    int channel_count, chosen;
    double rate_hz, tuning;
    channel channels[];
};

sc_channel_picker *sc_channel_picker_create(int channels, double rate_hz, double centre_hz,
                                            sc_error *error)
{
    if (!sc_check_range("the number of channels", channels, 1, 64, "", error))
        return NULL;
    sc_channel_picker *picker = sc_allocate(1, sizeof *picker + channels * sizeof(channel), error);
    if (picker) {
        picker->channel_count = channels;
        picker->rate_hz = rate_hz;
        picker->tuning = fmin(2 * M_PI * centre_hz / rate_hz, 1); // the filter is stable to 1.2
    }
    return picker;
}

void sc_channel_picker_destroy(sc_channel_picker *picker)
{
    free(picker);
}

static void measure(sc_channel_picker *picker, int index, const float *interleaved, size_t frames)
{
    channel state = picker->channels[index];
    state.energy *= exp(-(double)frames / picker->rate_hz / memory_s);
    for (size_t i = 0; i < frames; i++) {
        // The tiny offset keeps silence from decaying into slow denormal numbers.
        const double sample = interleaved[i * picker->channel_count + index] + 1e-20;
        state.low += picker->tuning * state.band;
        state.band += picker->tuning * (sample - state.low - state.band);
        state.energy += state.band * state.band;
    }
    picker->channels[index] = state;
}

void sc_channel_picker_process(sc_channel_picker *picker, const float *interleaved, size_t frames,
                               float *mono)
{
    const int count = picker->channel_count;
    if (count == 1) {
        memcpy(mono, interleaved, frames * sizeof *mono);
        return;
    }
    for (int index = 0; index < count; index++)
        measure(picker, index, interleaved, frames);
    for (int index = 0; index < count; index++)
        if (picker->channels[index].energy > hysteresis * picker->channels[picker->chosen].energy)
            picker->chosen = index;
    for (size_t i = 0; i < frames; i++)
        mono[i] = interleaved[i * count + picker->chosen];
}
