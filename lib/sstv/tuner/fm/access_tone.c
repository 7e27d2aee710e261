// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/fm/access_tone.h"

#include "dsp/median.h"
#include "dsp/oscillator.h"

#include <math.h>
#include <string.h>

/// The standard tones run from 67 to 254.1 Hz.
#define LOWEST_HZ 60.0
#define HIGHEST_HZ 262.0
#define FILTER_HZ 6000.0
/// A peak's power over the median. Noise reaches it in one window of 50.
#define LEAST_PROMINENCE 14.0
/// A smaller swing does the carrier no harm.
#define LEAST_RAD 0.3

enum { STRIDE = 16, POINTS = SC_WINDOW / STRIDE, SIZE = 4 * POINTS, PIECE = 256 };

/// A quadrature detector with no limiter before it, which has no clicks. Writes the phase gained in
/// each sample, in radians, averaged over a stride.
static bool detect(const sc_survey *survey, double carrier_hz, sc_transforms *transforms,
                   sc_window *z, float *rad)
{
    const double filter_hz = fmin(FILTER_HZ, survey->edge_hz);
    const int centre = (int)lround(carrier_hz * SC_WINDOW / SC_CHANNEL_RATE_HZ);
    const int reach = (int)(filter_hz * SC_WINDOW / SC_CHANNEL_RATE_HZ);
    memset(z, 0, sizeof *z);
    for (int bin = -reach; bin <= reach; bin++) {
        const int from = (centre + bin) & (SC_WINDOW - 1), to = bin & (SC_WINDOW - 1);
        z->i[to] = survey->spectrum.i[from] / SC_WINDOW;
        z->q[to] = survey->spectrum.q[from] / SC_WINDOW;
    }
    sc_transform_back(transforms, z->i, z->q, SC_WINDOW);
    double along = 0;
    for (int point = 0; point < POINTS; point++) {
        float re = 0, im = 0;
        for (int n = point ? point * STRIDE : 1; n < (point + 1) * STRIDE; n++) {
            re += z->i[n] * z->i[n - 1] + z->q[n] * z->q[n - 1];
            im += z->q[n] * z->i[n - 1] - z->i[n] * z->q[n - 1];
        }
        along += re / SC_WINDOW;
        rad[point] = im / STRIDE;
    }
    along -= survey->noise * SC_CHANNEL_RATE_HZ / M_PI *
             sin(2 * M_PI * filter_hz / SC_CHANNEL_RATE_HZ); // the noise's own correlation
    if (!(along > 0))
        return false;
    for (int point = 0; point < POINTS; point++)
        rad[point] /= (float)along;
    return true;
}

static double strongest_pitch_hz(const float *rad, double pitch_hz, sc_transforms *transforms,
                                 sc_window *scratch)
{
    const double bin_hz = (double)SC_CHANNEL_RATE_HZ / STRIDE / SIZE;
    float *power = scratch->i, *im = scratch->q;
    memset(power, 0, SIZE * sizeof *power);
    memset(im, 0, SIZE * sizeof *im);
    memcpy(power, rad, POINTS * sizeof *rad);
    sc_transform(transforms, power, im, SIZE);
    for (int bin = 0; bin < SIZE / 2; bin++)
        power[bin] = power[bin] * power[bin] + im[bin] * im[bin];
    const int low = (int)(LOWEST_HZ / bin_hz), high = (int)(HIGHEST_HZ / bin_hz);
    const int first = pitch_hz > 0 ? (int)((pitch_hz - 1) / bin_hz) : low;
    const int last = pitch_hz > 0 ? (int)((pitch_hz + 1) / bin_hz) + 1 : high;
    int peak = first;
    for (int bin = first; bin <= last; bin++)
        peak = power[bin] > power[peak] ? bin : peak;
    const double hz =
        bin_hz * (peak + sc_peak_offset(power[peak - 1], power[peak], power[peak + 1]));
    const float top = power[peak];
    return pitch_hz > 0 || top > LEAST_PROMINENCE * sc_median(power + low, high - low) ? hz : 0;
}

sc_access_tone sc_access_tone_find(const sc_survey *survey, double carrier_hz, double pitch_hz,
                                   sc_transforms *transforms, sc_window *scratch)
{
    float rad[POINTS];
    if (!detect(survey, carrier_hz, transforms, scratch, rad))
        return (sc_access_tone){0};
    const double hz = strongest_pitch_hz(rad, pitch_hz, transforms, scratch);
    if (hz == 0)
        return (sc_access_tone){0};
    // From frequency to phase. Each point stands for a time near the middle of its stride.
    const sc_access_tone swing = sc_access_tone_fit(hz, rad, POINTS);
    const double step_rad = 2 * M_PI * hz / SC_CHANNEL_RATE_HZ;
    const double depth_rad = hypot(swing.start[0], swing.start[1]) / step_rad;
    const double angle =
        atan2(swing.start[1], swing.start[0]) - M_PI / 2 - step_rad * (STRIDE / 2.0 - 1);
    const double depth = depth_rad / (2 * M_PI);
    return depth_rad < LEAST_RAD
               ? (sc_access_tone){0}
               : (sc_access_tone){hz, {depth * cos(angle), depth * sin(angle)}, {0}};
}

void sc_access_tone_advance(sc_access_tone *tone)
{
    const double re = tone->start[0], im = tone->start[1];
    if (tone->hz == 0)
        return;
    const double error_hz =
        (tone->growth[1] * re - tone->growth[0] * im) / (2 * M_PI * (re * re + im * im + 1e-9));
    const double hz = fmax(LOWEST_HZ, fmin(HIGHEST_HZ, tone->hz + error_hz));
    const double c = cos(2 * M_PI * hz * SC_HOP_S), s = sin(2 * M_PI * hz * SC_HOP_S);
    *tone = (sc_access_tone){hz, {re * c - im * s, re * s + im * c}, {0}};
}

void sc_access_tone_turns(const sc_access_tone *tone, int stride, float *turns, int count)
{
    const double step_s = (double)stride / SC_CHANNEL_RATE_HZ;
    for (int first = 0; first < count; first += PIECE) {
        const double start_s = sc_window_time_s(first * stride);
        float cosine[PIECE], sine[PIECE];
        sc_oscillate(tone->hz * start_s, tone->hz * step_s, cosine, sine, PIECE);
        for (int n = 0; n < PIECE; n++) {
            const double t = start_s + n * step_s;
            turns[first + n] = (float)((tone->start[0] + tone->growth[0] * t) * cosine[n] -
                                       (tone->start[1] + tone->growth[1] * t) * sine[n]);
        }
    }
}

sc_access_tone sc_access_tone_fit(double hz, const float *turns, int count)
{
    const double duration_s = (double)SC_WINDOW / SC_CHANNEL_RATE_HZ, step_s = duration_s / count;
    const double mean_square_s = duration_s * duration_s / 12;
    sc_access_tone tone = {.hz = hz};
    for (int first = 0; first < count; first += PIECE) {
        const double start_s = first * step_s - duration_s / 2;
        float cosine[PIECE], sine[PIECE];
        sc_oscillate(hz * start_s, hz * step_s, cosine, sine, PIECE);
        for (int n = 0; n < PIECE; n++) {
            const double share = 2.0 * turns[first + n] / count;
            const double lever = (start_s + n * step_s) / mean_square_s;
            tone.start[0] += share * cosine[n];
            tone.start[1] -= share * sine[n];
            tone.growth[0] += share * lever * cosine[n];
            tone.growth[1] -= share * lever * sine[n];
        }
    }
    return tone;
}
