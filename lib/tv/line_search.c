// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/line_search.h"

#include <math.h>
#include <stdlib.h>

enum { LINES = SC_LINE_SEARCH_LINES, FEWEST_SYNCS = LINES * 3 / 4 };

#define LINE_US 63.8 // between the line periods of all the standards
#define SYNC_AND_PORCH_US 11.0
#define TOLERANCE_US 0.8

static int compare(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static double median(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare);
    return values[count / 2];
}

// Fits a straight line to the edges, latest first, by medians so that false ones do no harm.
static void fit(const double edges[LINES], sc_line_train *train)
{
    double values[LINES];
    for (int i = 0; i < LINES / 2; i++)
        values[i] = (edges[i] - edges[i + LINES / 2]) / (LINES / 2.0);
    train->period = median(values, LINES / 2);
    for (int i = 0; i < LINES; i++)
        values[i] = edges[i] + i * train->period;
    train->last = median(values, LINES);
}

bool sc_line_search(sc_sync_probe probe, size_t end, sc_line_train *train)
{
    const double line = LINE_US * probe.per_us;
    double edges[LINES];
    sc_sync_pulse pulses[LINES];
    double from = (double)end - SYNC_AND_PORCH_US * probe.per_us - 1.01 * line;
    for (int i = 0; i < LINES; i++) {
        edges[i] = sc_sync_search(probe, from, 1.01 * line);
        for (int pass = 0; pass < 2; pass++) {
            pulses[i] = sc_sync_measure(probe, edges[i]);
            edges[i] += pulses[i].late;
        }
        // Centred on the next sync, as far as that can be without straying from its own line.
        from = fmax(edges[i] - 1.5 * line, (double)end - (i + 2.8) * line);
    }
    fit(edges, train);

    double heights[LINES];
    double changes[LINES];
    int count = 0;
    for (int i = LINES - 1; i >= 0; i--) {
        const double error = edges[i] + i * train->period - train->last;
        if (!pulses[i].found || fabs(error) > TOLERANCE_US * probe.per_us)
            continue;
        heights[count] = pulses[i].height;
        changes[count] = count ? fabs(heights[count] - heights[count - 1]) : 0;
        train->blanking = pulses[i].blanking;
        count++;
    }
    if (count < FEWEST_SYNCS)
        return false;
    train->height = (float)median(heights, count);
    train->scatter = (float)median(changes + 1, count - 1);
    return true;
}
