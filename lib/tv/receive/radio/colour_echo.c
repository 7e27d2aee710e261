// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/colour_echo.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { FIRST_LINE = 8, LAST_LINE = 15 }; // from the start of the field sync

#define CENTRE_HZ 4e6 // between the subcarriers of all the standards
#define LEAST_DELAY_US 1.2

// From the sync's leading edge.
#define BURST_FROM_US 5.6
#define BURST_TO_US 7.7
#define BURST_GONE_US 8.4
#define BLANK_FROM_US 40.0 // past every ghost of the burst, and within teletext and test signals

#define MOST_BLANK_POWER 0.25f // of the burst's
#define MUST_EXPLAIN 0.3f      // of the power where the burst's ghost lies

// Sums of products of the video, y, and the two filters' outputs, c and s.
typedef struct {
    float cc, cs, ss, yc, ys, yy;
} moments;

struct sc_colour_echo {
    double per_us;
    size_t reach, delay;
    float most_gain, gains[2];
    moments sums;
    float *filters[2]; // a band-pass, and the same in quadrature
    float taps[];      // their sum, by the gains
};

sc_colour_echo *sc_colour_echo_create(double rate_hz, sc_error *error)
{
    const size_t reach = (size_t)(SC_COLOUR_ECHO_REACH_US * 1e-6 * rate_hz), length = 2 * reach + 1;
    sc_colour_echo *echo = sc_allocate(1, sizeof *echo + 3 * length * sizeof(float), error);
    if (!echo)
        return NULL;
    echo->per_us = rate_hz * 1e-6;
    echo->reach = reach;
    echo->filters[0] = echo->taps + length;
    echo->filters[1] = echo->taps + 2 * length;
    for (size_t k = 0; k < length && rate_hz > 2.5 * CENTRE_HZ; k++) {
        const double at = (double)k - (double)reach, half = (double)reach + 1;
        const double window = (1 + cos(M_PI * at / half)) / half;
        echo->filters[0][k] = (float)(window * cos(2 * M_PI * CENTRE_HZ / rate_hz * at));
        echo->filters[1][k] = (float)(window * sin(2 * M_PI * CENTRE_HZ / rate_hz * at));
    }
    return echo;
}

void sc_colour_echo_destroy(sc_colour_echo *echo)
{
    free(echo);
}

static void set_gains(sc_colour_echo *echo, float in_phase, float quadrature)
{
    const float size = hypotf(in_phase, quadrature);
    const float scale = size > echo->most_gain ? echo->most_gain / size : 1;
    echo->gains[0] = scale * in_phase;
    echo->gains[1] = scale * quadrature;
    for (size_t k = 0; k <= 2 * echo->reach; k++)
        echo->taps[k] = echo->gains[0] * echo->filters[0][k] + echo->gains[1] * echo->filters[1][k];
}

void sc_colour_echo_place(sc_colour_echo *echo, size_t delay, float most_gain)
{
    const float kept = delay == echo->delay;
    echo->delay = (double)delay > LEAST_DELAY_US * echo->per_us ? delay : 0;
    echo->most_gain = most_gain;
    echo->sums = (moments){0};
    set_gains(echo, kept * echo->gains[0], kept * echo->gains[1]);
}

static moments measure(const sc_colour_echo *echo, const sc_locked_line *line, double from_us,
                       double to_us, size_t delay, moments sums)
{
    for (ptrdiff_t n = (ptrdiff_t)(from_us * echo->per_us); (double)n < to_us * echo->per_us; n++) {
        const float *from = line->video + n - delay - echo->reach;
        const float y = line->video[n] - line->blanking;
        float c = 0, s = 0;
        for (size_t k = 0; k <= 2 * echo->reach; k++) {
            c += echo->filters[0][k] * (from[k] - line->blanking);
            s += echo->filters[1][k] * (from[k] - line->blanking);
        }
        sums = (moments){sums.cc + c * c, sums.cs + c * s, sums.ss + s * s,
                         sums.yc + y * c, sums.ys + y * s, sums.yy + y * y};
    }
    return sums;
}

static bool is_blank(const sc_colour_echo *echo, const sc_locked_line *line)
{
    const moments none = {0}, burst = measure(echo, line, BURST_FROM_US, BURST_TO_US, 0, none);
    const double to_us = BLANK_FROM_US + BURST_TO_US - BURST_FROM_US;
    return measure(echo, line, BLANK_FROM_US, to_us, 0, none).yy < MOST_BLANK_POWER * burst.cc;
}

static void adjust(sc_colour_echo *echo)
{
    const moments m = echo->sums;
    echo->sums = (moments){0};
    const float determinant = m.cc * m.ss - m.cs * m.cs;
    if (!(determinant > 0))
        return;
    const float in_phase = (m.yc * m.ss - m.ys * m.cs) / determinant;
    const float quadrature = (m.ys * m.cc - m.yc * m.cs) / determinant;
    const float explained = in_phase * m.yc + quadrature * m.ys;
    if (isfinite(explained) && explained > MUST_EXPLAIN * m.yy)
        set_gains(echo, echo->gains[0] + in_phase, echo->gains[1] + quadrature);
}

void sc_colour_echo_learn(sc_colour_echo *echo, const sc_locked_line *line)
{
    const int number = line->place.half / 2;
    if (echo->delay == 0 || !line->field_locked || number < FIRST_LINE || number > LAST_LINE)
        return;
    const double delay_us = (double)echo->delay / echo->per_us;
    if (line->sync_seen && is_blank(echo, line))
        echo->sums = measure(echo, line, fmax(BURST_FROM_US + delay_us, BURST_GONE_US),
                             BURST_TO_US + delay_us, echo->delay, echo->sums);
    if (number == LAST_LINE)
        adjust(echo);
}

static bool is_silent(const sc_colour_echo *echo)
{
    return echo->gains[0] == 0 && echo->gains[1] == 0;
}

size_t sc_colour_echo_stride(const sc_colour_echo *echo)
{
    return is_silent(echo) ? SIZE_MAX : echo->delay - echo->reach;
}

void sc_colour_echo_subtract(const sc_colour_echo *echo, float *samples, size_t count)
{
    for (size_t k = 0; k <= 2 * echo->reach && !is_silent(echo); k++) {
        const float *from = samples - echo->delay - echo->reach + k, tap = echo->taps[k];
#pragma omp simd
        for (size_t n = 0; n < count; n++)
            samples[n] -= tap * from[n];
    }
}
