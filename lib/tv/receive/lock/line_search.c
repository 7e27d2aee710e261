// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/line_search.h"

#include <math.h>
#include <stdlib.h>

enum { LINES = SC_TV_LINE_SEARCH_LINES, FEWEST_SYNCS = LINES * 3 / 4, EDGE_PASSES = 3 };

#define LINE_US 63.8 // between the line periods of all the standards
#define LONGEST_LINE_US 64.4
#define SYNC_AND_PORCH_US 11.0
#define TOLERANCE_US 0.8

typedef struct {
    int age; // in lines before the latest
    double edge;
    sc_tv_sync_pulse pulse;
} sighting;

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

// Takes the lowest part of each line for its sync, latest first.
static void look(sc_tv_sync_probe probe, size_t end, sighting seen[LINES])
{
    const double line = LINE_US * probe.per_us;
    const double span = LONGEST_LINE_US * probe.per_us;
    double from = (double)end - SYNC_AND_PORCH_US * probe.per_us - span;
    for (int i = 0; i < LINES; i++) {
        seen[i] = (sighting){.age = i, .edge = sc_tv_sync_search(probe, from, span)};
        for (int pass = 0; pass < EDGE_PASSES; pass++) {
            seen[i].pulse = sc_tv_sync_measure(probe, seen[i].edge);
            seen[i].edge += seen[i].pulse.late;
        }
        // Centred on the next sync, as far as that can be without straying from its own line.
        from = fmax(seen[i].edge - 1.5 * line, (double)end - (i + 2.8) * line);
    }
}

// Keeps the true syncs that lie on a straight line drawn by medians, and says how many there are.
static int keep_regular(sighting seen[LINES], double tolerance)
{
    double values[LINES];
    for (int i = 0; i < LINES / 2; i++)
        values[i] = (seen[i].edge - seen[i + LINES / 2].edge) / (LINES / 2.0);
    const double period = median(values, LINES / 2);
    for (int i = 0; i < LINES; i++)
        values[i] = seen[i].edge + i * period;
    const double last = median(values, LINES);

    int count = 0;
    for (int i = 0; i < LINES; i++)
        if (seen[i].pulse.found && fabs(seen[i].edge + i * period - last) <= tolerance)
            seen[count++] = seen[i];
    return count;
}

static void fit_timing(const sighting *seen, int count, sc_tv_line_train *train)
{
    double age = 0, edge = 0, covariance = 0, variance = 0;
    for (int i = 0; i < count; i++) {
        age += (double)seen[i].age / count;
        edge += seen[i].edge / count;
    }
    for (int i = 0; i < count; i++) {
        covariance += (seen[i].age - age) * (seen[i].edge - edge);
        variance += (seen[i].age - age) * (seen[i].age - age);
    }
    train->period = -covariance / variance;
    train->last = edge + age * train->period;
}

static void fit_levels(const sighting *seen, int count, sc_tv_line_train *train)
{
    double heights[LINES], changes[LINES];
    for (int i = 0; i < count; i++)
        heights[i] = seen[i].pulse.height;
    for (int i = 0; i < count - 1; i++)
        changes[i] = fabs(heights[i] - heights[i + 1]);
    train->blanking = seen[0].pulse.blanking;
    train->height = (float)median(heights, count);
    train->scatter = (float)median(changes, count - 1);
}

bool sc_tv_line_search(sc_tv_sync_probe probe, size_t end, sc_tv_line_train *train)
{
    sighting seen[LINES];
    look(probe, end, seen);
    const int count = keep_regular(seen, TOLERANCE_US * probe.per_us);
    if (count < FEWEST_SYNCS)
        return false;
    fit_timing(seen, count, train);
    fit_levels(seen, count, train);
    return true;
}
