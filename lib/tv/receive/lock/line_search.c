// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/line_search.h"

#include "dsp/median.h"

#include <math.h>

enum { LINES = SC_TV_LINE_SEARCH_LINES, FEWEST_SYNCS = LINES * 3 / 4 };

#define LINE_US 63.8 // between the line periods of all the standards
#define SYNC_AND_PORCH_US 13.0
#define TOLERANCE_US 1.1

// The mean pulse is drawn in bins, about its middle.
#define BIN_US 0.25
enum { MIDDLE = 20, TIP_REACH = 3, PORCH_FIRST = 16, PORCH_END = 24, BINS = MIDDLE + PORCH_END };

#define NARROWEST_SYNC_US 2.0
#define WIDEST_SYNC_US 7.0
#define USUAL_SYNC_US 4.7
#define MOST_MISFIT 1.5
#define MISFIT_PER_US 0.05  // of an unusual width
#define INVERTED_MISFIT 0.1 // most video is upright

// Times that should be a whole number of lines apart.
typedef struct {
    int count;
    double at[LINES];
} sightings;

// The least-squares line through them. `last` stays on the same sync.
static void fit(const sightings *seen, double *last, double *period)
{
    double lines = 0, at = 0, covariance = 0, variance = 0, ages[LINES];
    for (int i = 0; i < seen->count; i++) {
        ages[i] = round((seen->at[i] - *last) / *period);
        lines += ages[i] / seen->count;
        at += seen->at[i] / seen->count;
    }
    for (int i = 0; i < seen->count; i++) {
        covariance += (ages[i] - lines) * (seen->at[i] - at);
        variance += (ages[i] - lines) * (ages[i] - lines);
    }
    *period = variance > 0 ? covariance / variance : *period;
    *last = at - lines * *period;
}

// By medians: from neighbours, and then more closely from lines that are far apart.
static bool find_period(const double at[LINES], double per_us, double *period)
{
    float gaps[LINES];
    for (int i = 0; i < LINES - 1; i++)
        gaps[i] = (float)(at[i] - at[i + 1]);
    *period = sc_median(gaps, LINES - 1);
    if (!(fabs(*period / per_us - LINE_US) < 4))
        return false;
    for (int i = 0; i < LINES / 2; i++)
        gaps[i] = (float)remainder(at[i] - at[i + LINES / 2], *period);
    *period += sc_median(gaps, LINES / 2) / (LINES / 2.0);
    return true;
}

// The largest set that keeps to the period.
static sightings keep_regular(const double at[LINES], double period, double tolerance)
{
    sightings best = {0};
    for (int anchor = 0; anchor < LINES && best.count < LINES - anchor; anchor++) {
        sightings kept = {0};
        for (int i = 0; i < LINES; i++)
            if (fabs(remainder(at[i] - at[anchor], period)) <= tolerance)
                kept.at[kept.count++] = at[i];
        best = kept.count > best.count ? kept : best;
    }
    return best;
}

static double mean_of(const double *bins, int first, int end)
{
    double sum = 0;
    for (int i = first; i < end; i++)
        sum += bins[i];
    return sum / (end - first);
}

static double departure(const double *bins, int first, int end, double level)
{
    double sum = 0;
    for (int i = first; i < end; i++)
        sum += (bins[i] - level) * (bins[i] - level);
    return end > first ? sqrt(sum / (end - first)) : 0;
}

// Where the pulse first rises through `level` on one side, in bins; NaN if it does not.
static double crossing(const double bins[BINS], double level, int direction)
{
    for (int i = MIDDLE; i > 4 && i < MIDDLE + PORCH_FIRST; i += direction)
        if (bins[i] < level && bins[i + direction] >= level)
            return i + direction * (level - bins[i]) / (bins[i + direction] - bins[i]);
    return NAN;
}

static bool judge_shape(const double bins[BINS], double per_us, sc_tv_line_train *train)
{
    const double tip = mean_of(bins, MIDDLE - TIP_REACH, MIDDLE + TIP_REACH + 1);
    const double porch = mean_of(bins, MIDDLE + PORCH_FIRST, BINS);
    const double lead = crossing(bins, (tip + porch) / 2, -1);
    const double trail = crossing(bins, (tip + porch) / 2, 1);
    train->sync_us = (trail - lead) * BIN_US;
    if (!(porch > tip && train->sync_us > NARROWEST_SYNC_US && train->sync_us < WIDEST_SYNC_US))
        return false;
    const double uneven = departure(bins, (int)lead - 3, (int)lead - 1, porch) +
                          departure(bins, (int)lead + 3, (int)trail - 1, tip) +
                          departure(bins, (int)trail + 3, BINS, porch);
    train->misfit = uneven / (porch - tip) + MISFIT_PER_US * fabs(train->sync_us - USUAL_SYNC_US) +
                    (train->inverted ? INVERTED_MISFIT : 0);
    train->last += (lead - MIDDLE) * BIN_US * per_us;
    return train->misfit < MOST_MISFIT;
}

static bool find_train(sc_tv_sync_probe probe, const double middles[LINES], double latest,
                       sc_tv_line_train *train)
{
    if (!find_period(middles, probe.per_us, &train->period))
        return false;
    const sightings seen = keep_regular(middles, train->period, TOLERANCE_US * probe.per_us);
    if (seen.count < FEWEST_SYNCS)
        return false;
    train->last = seen.at[0] + floor((latest - seen.at[0]) / train->period) * train->period;
    fit(&seen, &train->last, &train->period);
    const double period_us = train->period / probe.per_us;
    if (!(period_us > SC_TV_SHORTEST_LINE_US && period_us < SC_TV_LONGEST_LINE_US))
        return false;

    double bins[BINS] = {0};
    const double reach_us = fmax(1.6 * BIN_US, 0.8 / probe.per_us);
    for (int i = 0; i < seen.count; i++) {
        const double middle = seen.at[i] - remainder(seen.at[i] - train->last, train->period);
        for (int bin = 0; bin < BINS; bin++) {
            const double us = (bin - MIDDLE) * BIN_US;
            bins[bin] += (train->inverted ? -1.0 : 1.0) *
                         sc_tv_sync_level(probe, middle, us - reach_us, us + reach_us);
        }
    }
    return judge_shape(bins, probe.per_us, train);
}

bool sc_tv_line_search(sc_tv_sync_probe probe, size_t end, sc_tv_polarity polarity,
                       sc_tv_line_train *train)
{
    const double latest = (double)end - SYNC_AND_PORCH_US * probe.per_us;
    const double span = SC_TV_LONGEST_LINE_US * probe.per_us;
    double lowest[LINES], highest[LINES];
    for (int i = 0; i < LINES; i++) {
        const sc_tv_sync_extremes extremes =
            sc_tv_sync_search(probe, latest - span - i * LINE_US * probe.per_us, span);
        lowest[i] = extremes.lowest;
        highest[i] = extremes.highest;
    }
    sc_tv_line_train inverted = {.inverted = true};
    *train = (sc_tv_line_train){0};
    const bool upright = (polarity & SC_TV_UPRIGHT) && find_train(probe, lowest, latest, train);
    if (!(polarity & SC_TV_INVERTED) || !find_train(probe, highest, latest, &inverted) ||
        (upright && train->misfit < inverted.misfit))
        return upright;
    *train = inverted;
    return true;
}

bool sc_tv_line_train_measure(sc_tv_sync_probe probe, sc_tv_line_train *train,
                              sc_tv_train_levels *levels)
{
    probe.sync_us = train->sync_us;
    sightings edges = {0};
    float heights[LINES], changes[LINES];
    for (int i = LINES - 1; i >= 0; i--) {
        const double expected = train->last - i * train->period;
        const sc_tv_sync_pulse pulse = sc_tv_sync_measure(probe, expected);
        if (!pulse.found)
            continue;
        const sc_tv_sync_pulse closer = sc_tv_sync_measure(probe, expected + pulse.late);
        levels->blanking = pulse.blanking;
        heights[edges.count] = pulse.height;
        edges.at[edges.count++] = expected + pulse.late + closer.late;
    }
    if (edges.count < FEWEST_SYNCS)
        return false;
    fit(&edges, &train->last, &train->period);
    for (int i = 0; i < edges.count - 1; i++)
        changes[i] = fabsf(heights[i] - heights[i + 1]);
    levels->scatter = sc_median(changes, edges.count - 1);
    levels->height = sc_median(heights, edges.count);
    return true;
}
