// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/fm/access_tone.h"

#include "base/choice.h"
#include "dsp/median.h"
#include "dsp/oscillator.h"
#include "kernels/turns.h"

#include <math.h>
#include <string.h>

/// The standard tones run from 67 to 254.1 Hz.
#define LOWEST_HZ 60.0
#define HIGHEST_HZ 262.0
#define FILTER_HZ 6000.0
/// A peak's power over the median. Noise reaches it in one window of 50.
#define LEAST_PROMINENCE 8.0
/// A smaller swing does the carrier no harm.
#define LEAST_RAD 0.3
/// The step of the search for the swing across a lag, which reaches 1.1 kHz of deviation or more.
#define SWING_STEP_TURNS 0.04

enum { STRIDE = 16, POINTS = SC_WINDOW / STRIDE, SIZE = 4 * POINTS, PIECE = 256, SWING_STEPS = 13 };

/// In samples: the periods of a light, a middle and a dark part of the picture.
static const int lags[] = {11, 13, 15};

/// The signal times its own conjugate of a lag before, averaged over each stride.
typedef struct {
    float re[POINTS], im[POINTS];
} lag_product;

static void cut_channel(const sc_survey *survey, double carrier_hz, double filter_hz,
                        sc_transforms *transforms, sc_window *z)
{
    const int centre = (int)lround(carrier_hz * SC_WINDOW / SC_CHANNEL_RATE_HZ);
    const int reach = (int)(filter_hz * SC_WINDOW / SC_CHANNEL_RATE_HZ);
    memset(z, 0, sizeof *z);
    for (int bin = -reach; bin <= reach; bin++) {
        const int from = (centre + bin) & (SC_WINDOW - 1), to = bin & (SC_WINDOW - 1);
        z->i[to] = survey->spectrum.i[from] / SC_WINDOW;
        z->q[to] = survey->spectrum.q[from] / SC_WINDOW;
    }
    sc_transform_back(transforms, z->i, z->q, SC_WINDOW);
}

/// A delay-line detector with no limiter, so it has no clicks. Over one period of the picture's
/// tone, that tone's own swing cancels, while the access tone's has grown to a radian or two.
static void multiply(const sc_window *z, int lag, double noise, double filter_hz, lag_product *out)
{
    const double lag_s = (double)lag / SC_CHANNEL_RATE_HZ;
    const float of_noise = (float)(noise * sin(2 * M_PI * filter_hz * lag_s) / (M_PI * lag_s));
    out->re[0] = out->im[0] = 0;
    for (int point = 1; point < POINTS; point++) {
        float re = 0, im = 0;
#pragma omp simd reduction(+ : re, im)
        for (int n = point * STRIDE; n < (point + 1) * STRIDE; n++) {
            re += z->i[n] * z->i[n - lag] + z->q[n] * z->q[n - lag];
            im += z->q[n] * z->i[n - lag] - z->i[n] * z->q[n - lag];
        }
        out->re[point] = re / STRIDE - of_noise;
        out->im[point] = im / STRIDE;
    }
}

/// Returns the prominence of the strongest pitch, which is near `pitch_hz` unless that is 0.
static double strongest_pitch(const lag_product *product, double pitch_hz,
                              sc_transforms *transforms, double *hz)
{
    const double bin_hz = (double)SC_CHANNEL_RATE_HZ / STRIDE / SIZE;
    float power[SIZE] = {0}, im[SIZE] = {0};
    memcpy(power, product->re, sizeof product->re);
    memcpy(im, product->im, sizeof product->im);
    sc_transform(transforms, power, im, SIZE);
    for (int bin = 1, mirror = SIZE - 1; bin < mirror; bin++, mirror--)
        power[bin] = power[bin] * power[bin] + im[bin] * im[bin] + power[mirror] * power[mirror] +
                     im[mirror] * im[mirror];
    const int low = (int)(LOWEST_HZ / bin_hz), high = (int)(HIGHEST_HZ / bin_hz);
    const int first = pitch_hz > 0 ? (int)((pitch_hz - 1) / bin_hz) : low;
    const int last = pitch_hz > 0 ? (int)((pitch_hz + 1) / bin_hz) + 1 : high;
    int peak = first;
    for (int bin = first; bin <= last; bin++)
        peak = power[bin] > power[peak] ? bin : peak;
    *hz = bin_hz * (peak + sc_peak_offset(power[peak - 1], power[peak], power[peak + 1]));
    const float top = power[peak];
    return top / (sc_median(power + low, high - low) + 1e-30);
}

/// The tone's phase, or its opposite. Squaring leaves out the product's own, which is unknown.
static double phase_rad(const lag_product *product, double hz)
{
    const sc_access_tone a = sc_access_tone_fit(hz, product->re, POINTS),
                         b = sc_access_tone_fit(hz, product->im, POINTS);
    return atan2(2 * (a.start[0] * a.start[1] + b.start[0] * b.start[1]),
                 a.start[0] * a.start[0] - a.start[1] * a.start[1] + b.start[0] * b.start[0] -
                     b.start[1] * b.start[1]) /
           2;
}

/// The swing, of either sign, without which the product is steadiest.
static double swing_turns(const lag_product *product, double hz, double rad)
{
    float wave[POINTS], sizes[2 * SWING_STEPS + 1];
    sc_access_tone_turns(&(sc_access_tone){hz, {cos(rad), sin(rad)}, {0}}, STRIDE, wave, POINTS);
    for (int step = 0; step <= 2 * SWING_STEPS; step++) {
        const float swing = (float)((step - SWING_STEPS) * SWING_STEP_TURNS);
        float re = 0, im = 0;
#pragma omp simd reduction(+ : re, im)
        for (int n = 0; n < POINTS; n++) {
            const float c = sc_cos_turns(swing * wave[n]), s = sc_sin_turns(swing * wave[n]);
            re += product->re[n] * c + product->im[n] * s;
            im += product->im[n] * c - product->re[n] * s;
        }
        sizes[step] = hypotf(re, im);
    }
    int best = 1;
    for (int step = 2; step < 2 * SWING_STEPS; step++)
        best = sizes[step] > sizes[best] ? step : best;
    return SWING_STEP_TURNS *
           (best - SWING_STEPS + sc_peak_offset(sizes[best - 1], sizes[best], sizes[best + 1]));
}

sc_access_tone sc_access_tone_find(const sc_survey *survey, double carrier_hz, double pitch_hz,
                                   sc_transforms *transforms, sc_window *scratch)
{
    const double filter_hz = fmin(FILTER_HZ, survey->edge_hz);
    cut_channel(survey, carrier_hz, filter_hz, transforms, scratch);
    lag_product product;
    double hz = 0, best = pitch_hz > 0 ? 0 : LEAST_PROMINENCE;
    int lag = 0;
    for (size_t n = 0; n < SC_COUNT(lags); n++) {
        double peak_hz;
        multiply(scratch, lags[n], survey->noise, filter_hz, &product);
        const double prominence = strongest_pitch(&product, pitch_hz, transforms, &peak_hz);
        if (prominence > best) {
            best = prominence;
            hz = peak_hz;
            lag = lags[n];
        }
    }
    if (lag == 0)
        return (sc_access_tone){0};
    multiply(scratch, lag, survey->noise, filter_hz, &product);
    // From the phase gained across the lag to the phase itself. Each point stands for the middle
    // of its stride, less half the lag.
    const double step_rad = 2 * M_PI * hz / SC_CHANNEL_RATE_HZ, rad = phase_rad(&product, hz);
    const double depth = swing_turns(&product, hz, rad) / (2 * sin(step_rad * lag / 2));
    const double angle = rad - M_PI / 2 - step_rad * (STRIDE - 1 - lag) / 2;
    return 2 * M_PI * fabs(depth) < LEAST_RAD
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
