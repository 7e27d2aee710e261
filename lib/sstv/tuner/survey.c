// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/survey.h"

#include "base/number.h"
#include "dsp/median.h"

#include <math.h>
#include <string.h>

/// In standard deviations of the noise. The floor's own error takes up two of them.
#define LEAST_SIGNIFICANCE 8.0

enum { GROUP = SC_WINDOW / SC_SURVEY_BINS };

int sc_survey_bin(double hz)
{
    return (int)sc_clampf((float)round(hz / SC_SURVEY_BIN_HZ + SC_SURVEY_BINS / 2.0), 0,
                          SC_SURVEY_BINS - 1);
}

static float energy(const sc_window *spectrum, int first)
{
    float sum = 0;
    first &= SC_WINDOW - 1;
#pragma omp simd reduction(+ : sum)
    for (int n = first; n < first + GROUP / 2; n++)
        sum += spectrum->i[n] * spectrum->i[n] + spectrum->q[n] * spectrum->q[n];
    return sum;
}

void sc_survey_take(sc_survey *survey, sc_transforms *transforms, const sc_window *window,
                    double edge_hz)
{
    survey->spectrum = *window;
    survey->edge_hz = edge_hz;
    sc_transform(transforms, survey->spectrum.i, survey->spectrum.q, SC_WINDOW);
    double total = 0;
    for (int bin = 0; bin < SC_SURVEY_BINS; bin++) {
        const int middle = (bin + SC_SURVEY_BINS / 2) * GROUP;
        survey->density[bin] =
            (energy(&survey->spectrum, middle - GROUP / 2) + energy(&survey->spectrum, middle)) /
            ((float)GROUP * SC_WINDOW * SC_CHANNEL_RATE_HZ);
        total += survey->density[bin];
    }
    // The lower third lies 0.45 deviations under the mean, and is clear of most of an FM signal.
    const int low = sc_survey_bin(-edge_hz), count = sc_survey_bin(edge_hz) - low;
    float sorted[SC_SURVEY_BINS];
    memcpy(sorted, survey->density + low, count * sizeof *sorted);
    const double third = sc_nth_smallest(sorted, count, count / 3) / (1 - 0.45 / sqrt(GROUP));
    // The channel's edges are clearer still, unless the samples have been through a narrow filter.
    const int outer = count / 7;
    memcpy(sorted, survey->density + low, outer * sizeof *sorted);
    memcpy(sorted + outer, survey->density + low + count - outer, outer * sizeof *sorted);
    const double edges = sc_median(sorted, 2 * outer);
    survey->noise =
        fmax(edges < third && edges > 0.7 * third ? edges : third, 1e-9 * total + 1e-20);
}

double sc_survey_excess(const sc_survey *survey, int bin)
{
    return fmax(survey->density[bin] - (1 + 2 / sqrt(GROUP)) * survey->noise, 0);
}

double sc_survey_power(const sc_survey *survey, double hz, double reach_hz)
{
    double sum = 0;
    for (int bin = sc_survey_bin(fmax(hz - reach_hz, -survey->edge_hz));
         bin <= sc_survey_bin(fmin(hz + reach_hz, survey->edge_hz)); bin++)
        sum += survey->density[bin] - survey->noise;
    return fmax(sum, 0) * SC_SURVEY_BIN_HZ;
}

bool sc_survey_occupied(const sc_survey *survey, double hz, double reach_hz)
{
    const double width_hz = 2 * reach_hz, duration_s = (double)SC_WINDOW / SC_CHANNEL_RATE_HZ;
    return sc_survey_power(survey, hz, reach_hz) >
           LEAST_SIGNIFICANCE * survey->noise * sqrt(width_hz / duration_s);
}

double sc_survey_centroid_hz(const sc_survey *survey, double hz, double reach_hz)
{
    double moment = 0, sum = 0;
    for (int bin = sc_survey_bin(hz - reach_hz); bin <= sc_survey_bin(hz + reach_hz); bin++) {
        const double excess = sc_survey_excess(survey, bin);
        moment += excess * sc_survey_hz(bin);
        sum += excess;
    }
    return sum > 0 ? moment / sum : hz;
}
