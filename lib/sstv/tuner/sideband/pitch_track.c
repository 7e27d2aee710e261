// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/sideband/pitch_track.h"

#include "dsp/median.h"

#include <math.h>

/// A peak's power over the noise's. Noise alone reaches it in a few frames of a hundred.
#define LEAST_PROMINENCE 6.5

enum { MOST_FFT = 512 };

void sc_pitch_track_take(sc_pitch_track *track, sc_transforms *transforms, const sc_window *window,
                         double noise, int length, double low_hz, double high_hz)
{
    const int size = length > MOST_FFT / 4 ? MOST_FFT : MOST_FFT / 2;
    const double bin_hz = (double)SC_CHANNEL_RATE_HZ / size;
    const int low = (int)floor(low_hz / bin_hz) - 1, bins = (int)ceil(high_hz / bin_hz) + 2 - low;
    const double least = LEAST_PROMINENCE * noise * SC_CHANNEL_RATE_HZ * length * 3 / 8;
    float taper[MOST_FFT];
    sc_hann(taper, length);
    track->length = length;
    track->hop = length / 4;
    track->count = (SC_WINDOW - length) / track->hop + 1;
    for (int frame = 0; frame < track->count; frame++) {
        float re[MOST_FFT], im[MOST_FFT], power[MOST_FFT] = {0};
        sc_transform_frame(transforms, window, length / 2 + frame * track->hop, taper, length, re,
                           im, size);
        int peak = 1;
        for (int n = 0; n < bins; n++) {
            const int bin = (low + n) & (size - 1);
            power[n] = re[bin] * re[bin] + im[bin] * im[bin] + 1e-20f;
            peak = n > 1 && n < bins - 1 && power[n] > power[peak] ? n : peak;
        }
        const double offset =
            sc_peak_offset(logf(power[peak - 1]), logf(power[peak]), logf(power[peak + 1]));
        track->power[frame] = power[peak];
        track->hz[frame] = power[peak] > least ? (float)((low + peak + offset) * bin_hz) : NAN;
    }
}

double sc_pitch_track_quantile(const sc_pitch_track *track, int first, int end, double fraction)
{
    float found[SC_PITCH_MOST_FRAMES];
    int count = 0;
    for (int frame = first; frame < end; frame++)
        if (!isnan(track->hz[frame]))
            found[count++] = track->hz[frame];
    return count > 0 && 2 * count >= end - first
               ? sc_nth_smallest(found, count, (int)(fraction * (count - 1) + 0.5))
               : NAN;
}
