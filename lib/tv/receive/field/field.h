// SPDX-License-Identifier: GPL-3.0-or-later
// One field's lines, held so that each can be judged by those after it as well as those before.
#pragma once

#include "tv/receive/lock/line_lock.h"

typedef struct {
    sc_locked_line *lines; ///< consecutive, and no more than SC_TV_MOST_FIELD_LINES
    int count;
    int first_shown; ///< the lines before this one are in the field blanking
    const sc_tv_standard *raster;
    double rate_hz;
} sc_tv_field;

/// Samples from the start of the field's first line to the sync's leading edge on line `index`.
static inline double sc_tv_field_time(const sc_tv_field *field, int index)
{
    return (double)(field->lines[index].sample - field->lines[0].sample) +
           field->lines[index].sync_at;
}

/// The mean, in samples.
static inline double sc_tv_field_period(const sc_tv_field *field)
{
    double sum = 0;
    for (int i = 0; i < field->count; i++)
        sum += field->lines[i].period;
    return sum / field->count;
}
