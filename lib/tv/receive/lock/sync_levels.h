// SPDX-License-Identifier: GPL-3.0-or-later
// The clamp and the keyed gain control: the blanking level and the sync's height, line by line.
#pragma once

#include "tv/receive/lock/line_search.h"
#include "tv/receive/lock/trend.h"

typedef struct {
    sc_trend blanking;
    float height;
    float height_memory;
    float recent_height; ///< follows a jump in level within a few lines
    float last_height;
    float scatter; ///< the RMS error of one measurement of the height
} sc_tv_sync_levels;

sc_tv_sync_levels sc_tv_sync_levels_start(const sc_tv_train_levels *train);
void sc_tv_sync_levels_follow(sc_tv_sync_levels *levels, const sc_tv_sync_pulse *pulse);

/// The scatter, as a part of the height.
static inline float sc_tv_sync_levels_noise(const sc_tv_sync_levels *levels)
{
    return levels->scatter / levels->height;
}
