// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/channel_picker.h"

#include "dsp/tone_meter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CHANNELS = 64, MOST_HELD_FLOATS = 1 << 22 };

/// Long enough to know a header by, or the pulses of a picture that has none.
static const double look_ahead_s = 1;
static const double choice_every_s = 0.05;

/// A channel that has had a picture keeps its rank through a fade of this length.
static const double longest_fade_s = 60;

/// Another channel of the same rank must be this many times better, as a change jolts the phase.
static const double snr_to_take_over = 4, power_to_take_over = 2;

struct sc_channel_picker {
    size_t channels, chosen;
    sc_tone_meter *meters[MOST_CHANNELS];
    sc_tone_kind rank; ///< the best that the chosen channel has lately been
    double rank_age_s;
    size_t interval, since_choice; ///< in frames
    float *held;                   ///< a ring of `delay` frames
    size_t delay, oldest, count;
};

sc_channel_picker *sc_channel_picker_create(int channels, double rate_hz, sc_error *error)
{
    if (!sc_check_range("the number of channels", channels, 1, MOST_CHANNELS, "", error))
        return NULL;
    sc_channel_picker *picker = sc_allocate(1, sizeof *picker, error);
    if (!picker)
        return NULL;
    picker->channels = (size_t)channels;
    if (channels == 1)
        return picker;
    picker->interval = (size_t)ceil(choice_every_s * rate_hz);
    picker->delay = (size_t)fmin(ceil(look_ahead_s * rate_hz), (double)MOST_HELD_FLOATS / channels);
    bool good =
        (picker->held = sc_allocate(picker->delay * picker->channels, sizeof(float), error));
    for (int i = 0; good && i < channels; i++)
        good = (picker->meters[i] = sc_tone_meter_create(rate_hz, error));
    if (good)
        return picker;
    sc_channel_picker_destroy(picker);
    return NULL;
}

void sc_channel_picker_destroy(sc_channel_picker *picker)
{
    if (!picker)
        return;
    for (size_t i = 0; i < picker->channels; i++)
        sc_tone_meter_destroy(picker->meters[i]);
    free(picker->held);
    free(picker);
}

static bool takes_over(sc_tone other, sc_tone chosen, sc_tone_kind rank)
{
    if (other.kind != rank)
        return other.kind > rank;
    return rank == SC_TONE_NONE ? other.power > power_to_take_over * chosen.power
                                : other.snr > snr_to_take_over * chosen.snr;
}

static void choose(sc_channel_picker *picker)
{
    sc_tone best = sc_tone_meter_read(picker->meters[picker->chosen]);
    picker->rank_age_s += choice_every_s;
    if (best.kind >= picker->rank || picker->rank_age_s > longest_fade_s) {
        picker->rank = best.kind;
        picker->rank_age_s = 0;
    }
    for (size_t i = 0; i < picker->channels; i++) {
        const sc_tone other = sc_tone_meter_read(picker->meters[i]);
        if (!takes_over(other, best, picker->rank))
            continue;
        best = other;
        picker->chosen = i;
        picker->rank = other.kind;
        picker->rank_age_s = 0;
    }
}

/// Puts frames into the ring, and gives the chosen channel of those that they push out.
static size_t exchange(sc_channel_picker *picker, const float *interleaved, size_t frames,
                       float *mono)
{
    const size_t channels = picker->channels, room = picker->delay - picker->count;
    const size_t end = (picker->oldest + picker->count) % picker->delay;
    const size_t given = frames > room ? sc_channel_picker_drain(picker, mono, frames - room) : 0;
    const size_t first = frames < picker->delay - end ? frames : picker->delay - end;
    memcpy(picker->held + end * channels, interleaved, first * channels * sizeof(float));
    memcpy(picker->held, interleaved + first * channels,
           (frames - first) * channels * sizeof(float));
    picker->count += frames;
    return given;
}

size_t sc_channel_picker_process(sc_channel_picker *picker, const float *interleaved, size_t frames,
                                 float *mono)
{
    if (picker->channels == 1) {
        memcpy(mono, interleaved, frames * sizeof *mono);
        return frames;
    }
    size_t given = 0;
    for (size_t piece; frames > 0; frames -= piece, interleaved += piece * picker->channels) {
        piece = picker->interval - picker->since_choice;
        piece = piece < frames ? piece : frames;
        piece = piece < picker->delay ? piece : picker->delay;
        for (size_t i = 0; i < picker->channels; i++)
            sc_tone_meter_write(picker->meters[i], interleaved + i, picker->channels, piece);
        given += exchange(picker, interleaved, piece, mono + given);
        picker->since_choice = (picker->since_choice + piece) % picker->interval;
        if (picker->since_choice == 0)
            choose(picker);
    }
    return given;
}

size_t sc_channel_picker_drain(sc_channel_picker *picker, float *mono, size_t room)
{
    const size_t count = picker->count < room ? picker->count : room;
    size_t at = picker->oldest;
    for (size_t i = 0; i < count; i++) {
        mono[i] = picker->held[at * picker->channels + picker->chosen];
        at = at + 1 < picker->delay ? at + 1 : 0;
    }
    picker->oldest = at;
    picker->count -= count;
    return count;
}
