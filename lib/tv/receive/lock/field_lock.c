// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/field_lock.h"

#include <stdlib.h>

// In half lines. Home computers and cheap cameras keep only roughly to the standard.
enum { FEWEST_BROAD = 4, MOST_BROAD = 8, FIELD_TOLERANCE = 8 };
enum { FLYWHEEL_FIELDS = 8 };

const sc_tv_standard *sc_tv_raster(int lines)
{
    for (size_t i = 0; i < sc_tv_standard_count; i++)
        if (sc_tv_standards[i].colour == SC_TV_MONO && sc_tv_standards[i].lines == lines)
            return &sc_tv_standards[i];
    return NULL;
}

void sc_field_lock_restart(sc_field_lock *lock, const sc_tv_standard *raster)
{
    *lock = (sc_field_lock){.raster = raster, .line = lock->line % raster->lines};
}

// A field sync has just ended, before the given half of the current line.
static bool take_field_sync(sc_field_lock *lock, int half)
{
    const bool starts_mid_line = (half + lock->broad_run) % 2 == 1;
    const int interlaced_lines = lock->raster->lines | 1;
    const int field_length = lock->since_sync - lock->broad_run;
    const bool regular = lock->locked && abs(field_length - interlaced_lines) <= FIELD_TOLERANCE;
    if (regular)
        lock->raster = sc_tv_raster(interlaced_lines - (field_length % 2 == 0));
    else if (starts_mid_line)
        lock->raster = sc_tv_raster(interlaced_lines);

    // The fields of a progressive frame are alike, so they simply take turns.
    const int lines = lock->raster->lines;
    const bool second_field = sc_tv_interlaced(lock->raster)
                                  ? starts_mid_line
                                  : regular && abs(lock->line - lines / 2) < lines / 4;
    const int start = lock->raster->family->first_broad + (second_field ? lines : 0);
    const int line = (start + lock->broad_run) / 2;
    const bool jumped = abs(line - lock->line) > FIELD_TOLERANCE / 2;
    lock->line = line;
    lock->since_sync = lock->broad_run;
    lock->locked = true;
    return jumped;
}

bool sc_field_lock_advance(sc_field_lock *lock, const bool broad[2])
{
    bool jumped = false;
    for (int half = 0; half < 2; half++) {
        if (!broad[half] && lock->broad_run >= FEWEST_BROAD && lock->broad_run <= MOST_BROAD)
            jumped = take_field_sync(lock, half);
        if (!broad[half])
            lock->broad_run = 0;
        else if (lock->broad_run <= MOST_BROAD)
            lock->broad_run++;
        if (lock->since_sync < FLYWHEEL_FIELDS * lock->raster->lines)
            lock->since_sync++;
        else
            lock->locked = false;
    }
    lock->line = (lock->line + 1) % lock->raster->lines;
    return jumped;
}
