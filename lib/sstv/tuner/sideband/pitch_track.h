// SPDX-License-Identifier: GPL-3.0-or-later
// The frequency of the strongest tone in each short frame of a window.
#pragma once

#include "sstv/tuner/survey.h"

enum { SC_PITCH_MOST_FRAMES = 700 };

typedef struct {
    int count, hop, length;
    float hz[SC_PITCH_MOST_FRAMES]; ///< NaN where no tone stands out of the noise
    float power[SC_PITCH_MOST_FRAMES];
} sc_pitch_track;

/// Frames of `length` samples, up to 512, are taken a quarter of that apart. Tones are sought from
/// `low_hz` to `high_hz`.
void sc_pitch_track_take(sc_pitch_track *track, sc_transforms *transforms, const sc_window *window,
                         double noise, int length, double low_hz, double high_hz);

static inline double sc_pitch_track_time_s(const sc_pitch_track *track, double frame)
{
    return sc_window_time_s(track->length / 2.0 + frame * track->hop);
}

/// The frames in a length of time.
static inline int sc_pitch_track_frames(const sc_pitch_track *track, double ms)
{
    return (int)(ms * SC_CHANNEL_RATE_HZ / 1000 / track->hop + 0.5);
}

/// The pitch that `fraction` of those from `first` to before `end` lie under. NaN if fewer than
/// half of those frames have one.
double sc_pitch_track_quantile(const sc_pitch_track *track, int first, int end, double fraction);
