// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/sync_measure.h"

#include <math.h>
#include <stddef.h>

#define SYNC_US 4.7
#define SEARCH_STEP_US 0.5
#define EDGE_REACH_US 1.0         // stays inside the shortest front porch
#define WINDOW_AREA (16.0 / 15.0) // of sc_tv_sync_window()

// From a pulse's leading edge.
typedef struct {
    double from_us, to_us;
} stretch;

static const stretch tip = {0.2, 4.5}, early_tip = {0.1, 2.2}, late_tip = {2.5, 4.6};
static const stretch back_porch = {4.9, 9.2}, leading_edge = {-EDGE_REACH_US, EDGE_REACH_US};
static const stretch broad_tip = {6, 25};

// The longest run of search steps that a sync can cover: a step is at least 2/3 of its aim.
enum { MOST_SYNC_STEPS = 16 };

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

static float level_in(sc_tv_sync_probe probe, double at, stretch part)
{
    const double centre = at + (part.from_us + part.to_us) / 2 * probe.per_us;
    const double reach = (part.to_us - part.from_us) / 2 * probe.per_us;
    const ptrdiff_t first = (ptrdiff_t)ceil(centre - reach);
    const ptrdiff_t last = (ptrdiff_t)floor(centre + reach);
    const float step = (float)(1 / reach);
    const float start = (float)((double)first - centre) * step;
    const int count = (int)(last - first) + 1;
    float total = 0;
    float weights = 0;
#pragma omp simd reduction(+ : total, weights)
    for (int i = 0; i < count; i++) {
        const float weight = sc_tv_sync_window(start + step * (float)i);
        total += weight * probe.video[first + i];
        weights += weight;
    }
    return total / weights;
}

double sc_tv_sync_search(sc_tv_sync_probe probe, double from, double span)
{
    const ptrdiff_t step = (ptrdiff_t)ceil(SEARCH_STEP_US * probe.per_us);
    const int width = (int)lround(SYNC_US * probe.per_us / (double)step);
    const int count = (int)(span / (double)step) + width;
    const ptrdiff_t first = (ptrdiff_t)floor(from);

    float recent[MOST_SYNC_STEPS] = {0};
    float running = 0;
    float lowest = INFINITY;
    int best = 0;
    for (int i = 0; i < count; i++) {
        const float entering = sum(probe.video + first + i * step, step);
        running += entering - recent[(i + MOST_SYNC_STEPS - width) % MOST_SYNC_STEPS];
        recent[i % MOST_SYNC_STEPS] = entering;
        if (i >= width - 1 && running < lowest) {
            lowest = running;
            best = i - (width - 1);
        }
    }
    const double centre = (double)first + (best + width / 2.0) * (double)step - 0.5;
    return centre - SYNC_US / 2 * probe.per_us;
}

sc_tv_sync_pulse sc_tv_sync_measure(sc_tv_sync_probe probe, double at)
{
    sc_tv_sync_pulse pulse = {.blanking = level_in(probe, at, back_porch)};
    pulse.height = pulse.blanking - level_in(probe, at, tip);

    // An equalising pulse has ended half way through.
    const float rise = level_in(probe, at, late_tip) - level_in(probe, at, early_tip);
    pulse.found = pulse.height > 1e-6f && rise < pulse.height;
    if (!pulse.found)
        return pulse;

    // A window across the edge reads half height when centred, and more when the edge is late.
    const float depth = pulse.blanking - level_in(probe, at, leading_edge);
    const double excess = fmax(-1, fmin(1, 0.5 - depth / pulse.height));
    pulse.late = excess * WINDOW_AREA * EDGE_REACH_US * probe.per_us;
    return pulse;
}

float sc_tv_sync_broad_level(sc_tv_sync_probe probe, double at)
{
    const ptrdiff_t first = (ptrdiff_t)floor(at + broad_tip.from_us * probe.per_us);
    const ptrdiff_t count = (ptrdiff_t)((broad_tip.to_us - broad_tip.from_us) * probe.per_us);
    return sum(probe.video + first, count) / (float)count;
}
