// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/sync_measure.h"

#include "base/number.h"
#include "kernels/tv_sync.h"

#include <math.h>
#include <stddef.h>

#define SEARCH_STEP_US 0.5
#define EDGE_REACH_US 1.0         // stays inside the shortest front porch
#define WINDOW_AREA (16.0 / 15.0) // of sc_tv_sync_window()
#define SETTLING_US 0.2           // kept clear of an edge
#define SETTLED_US 0.05

// From a pulse's leading edge.
#define PORCH_START_US 4.9
#define PORCH_END_US 9.2
#define BROAD_START_US 5.0
#define BROAD_END_US 26.0

// The search adds a box as wide as a standard sync to one that fits inside a narrow sync, so that
// it peaks at the middle of either.
#define WIDE_BOX_US 4.5
#define NARROW_BOX_US 2.5

enum { MOST_STEPS = 160, EDGE_PASSES = 4 };

static float sum(const float *video, ptrdiff_t count)
{
    enum { LANES = 4 };
    float lanes[LANES] = {0};
    ptrdiff_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (int lane = 0; lane < LANES; lane++)
            lanes[lane] += video[i + lane];
    for (; i < count; i++)
        lanes[0] += video[i];
    return lanes[0] + lanes[1] + lanes[2] + lanes[3];
}

float sc_tv_sync_level(sc_tv_sync_probe probe, double at, double from_us, double to_us)
{
    const double from = at + from_us * probe.per_us, width = (to_us - from_us) * probe.per_us;
    const ptrdiff_t first = (ptrdiff_t)floor(from) + 1;
    const float step = 2 / (float)width;
    return sc_bell_mean(probe.video + first, (float)((double)first - from) * step - 1, step,
                        ((size_t)width + 8) / 8 * 8);
}

sc_tv_sync_extremes sc_tv_sync_search(sc_tv_sync_probe probe, double from, double span)
{
    const ptrdiff_t step = (ptrdiff_t)ceil(SEARCH_STEP_US * probe.per_us);
    const double steps_per_us = probe.per_us / (double)step;
    const int wide = (int)lround(WIDE_BOX_US * steps_per_us);
    const int inset = (int)lround((WIDE_BOX_US - NARROW_BOX_US) / 2 * steps_per_us);
    const int count = sc_min((int)(span / (double)step) + wide, MOST_STEPS);
    const ptrdiff_t first = (ptrdiff_t)floor(from);

    double before[MOST_STEPS + 1] = {0};
    for (int i = 0; i < count; i++)
        before[i + 1] = before[i] + sum(probe.video + first + i * step, step);
    double least = INFINITY, most = -INFINITY;
    int lowest = 0, highest = 0;
    for (int i = 0; i + wide <= count; i++) {
        const double level =
            before[i + wide] - before[i] + before[i + wide - inset] - before[i + inset];
        lowest = level < least ? i : lowest;
        least = level < least ? level : least;
        highest = level > most ? i : highest;
        most = level > most ? level : most;
    }
    const double middle = (double)first + wide / 2.0 * (double)step - 0.5;
    return (sc_tv_sync_extremes){middle + (double)(lowest * step),
                                 middle + (double)(highest * step)};
}

sc_tv_sync_pulse sc_tv_sync_measure(sc_tv_sync_probe probe, double at)
{
    const double width_us = probe.sync_us, clear_us = width_us + SETTLING_US;
    sc_tv_sync_pulse pulse = {
        .blanking = sc_tv_sync_level(
            probe, at, clear_us > PORCH_START_US ? clear_us : PORCH_START_US, PORCH_END_US)};
    pulse.height =
        pulse.blanking - sc_tv_sync_level(probe, at, SETTLING_US, width_us - SETTLING_US);

    // An equalising pulse has ended half way through.
    const float rise = sc_tv_sync_level(probe, at, 0.53 * width_us, 0.98 * width_us) -
                       sc_tv_sync_level(probe, at, 0.02 * width_us, 0.47 * width_us);
    pulse.found = pulse.height > 1e-6f && rise < pulse.height;
    if (!pulse.found)
        return pulse;

    // A window across the edge reads half height when centred, and more when the edge is late.
    const float depth = pulse.blanking - sc_tv_sync_level(probe, at, -EDGE_REACH_US, EDGE_REACH_US);
    pulse.late =
        sc_clampf(0.5f - depth / pulse.height, -1, 1) * WINDOW_AREA * EDGE_REACH_US * probe.per_us;
    return pulse;
}

sc_tv_sync_pulse sc_tv_sync_home_in(sc_tv_sync_probe probe, double at)
{
    double late = 0, last_step = 0;
    sc_tv_sync_pulse pulse = {0};
    for (int pass = 0; pass < EDGE_PASSES; pass++) {
        pulse = sc_tv_sync_measure(probe, at + late);
        last_step = fabs(pulse.late) / probe.per_us;
        late += pulse.late;
        if (last_step < SETTLED_US)
            break;
    }
    pulse.found = pulse.found && last_step < SETTLING_US;
    pulse.late = late;
    return pulse;
}

float sc_tv_sync_broad_level(sc_tv_sync_probe probe, double at)
{
    return sc_tv_sync_level(probe, at, BROAD_START_US, BROAD_END_US);
}
