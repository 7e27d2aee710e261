// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/sync_levels.h"

#include "base/number.h"

#include <math.h>

#define RMS_PER_MEAN_CHANGE 0.89f // of Gaussian noise, from one value to the next: sqrt(pi) / 2
#define BLANKING_JUMP 0.15        // of the sync's height: more than hum does in a line

static const sc_memory_rule blanking_memory = {.least = 4, .per_noise = 160, .most = 48};
static const sc_memory_rule height_memory = {.least = 8, .per_noise = 6000, .most = 6000};
enum { RECENT_HEIGHT_LINES = 4, SCATTER_LINES = 64 };

sc_tv_sync_levels sc_tv_sync_levels_start(const sc_tv_train_levels *train)
{
    return (sc_tv_sync_levels){
        .blanking = {train->blanking, 0, 2},
        .height = train->height,
        .height_memory = SC_TV_LINE_SEARCH_LINES,
        .recent_height = train->height,
        .last_height = train->height,
        .scatter = train->scatter,
    };
}

// It averages for as long as the noise requires, and starts afresh at a jump.
static void follow_height(sc_tv_sync_levels *levels, float measured)
{
    const float least = 1e-3f * levels->height;
    // A change of more than four times the scatter is no noise.
    const float change =
        sc_clampf(fabsf(measured - levels->last_height), 0, 4 * levels->scatter + least);
    levels->scatter += (RMS_PER_MEAN_CHANGE * change - levels->scatter) / SCATTER_LINES;
    levels->last_height = measured;

    levels->recent_height += (measured - levels->recent_height) / RECENT_HEIGHT_LINES;
    // That keeps 0.38 of the scatter, so this is nearly five standard deviations.
    if (fabsf(levels->recent_height - levels->height) > 1.8f * levels->scatter + least) {
        levels->height_memory = 0;
        levels->recent_height = measured;
    }
    levels->height_memory =
        sc_clampf(levels->height_memory + 1, 1,
                  (float)sc_memory_lines(height_memory, sc_tv_sync_levels_noise(levels)));
    levels->height += (measured - levels->height) / levels->height_memory;
}

void sc_tv_sync_levels_follow(sc_tv_sync_levels *levels, const sc_tv_sync_pulse *pulse)
{
    follow_height(levels, pulse->height);
    const double error = pulse->blanking - levels->blanking.value;
    if (fabs(error) > 5 * levels->scatter + BLANKING_JUMP * levels->height)
        levels->blanking = (sc_trend){pulse->blanking, 0, blanking_memory.least};
    else
        sc_trend_correct(&levels->blanking, error,
                         sc_memory_lines(blanking_memory, sc_tv_sync_levels_noise(levels)));
}
