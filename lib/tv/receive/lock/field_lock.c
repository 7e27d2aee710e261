// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/field_lock.h"

#include "base/number.h"

#include <stdlib.h>

// In half lines. Home computers and cheap cameras keep only roughly to the standard.
enum {
    FEWEST_BROAD = 2,
    SURE_BROAD = 4, // fewer could be interference, so they do not move a locked count
    MOST_BROAD = 20,
    FIELD_TOLERANCE = 8,
    SHORTEST_FIELD = 2 * 245,
    BETWEEN_FAMILIES = (525 + 625) / 2,
};
enum { FLYWHEEL_FIELDS = 8 };

const sc_tv_standard *sc_tv_raster(int lines)
{
    for (size_t i = 0; i < sc_tv_standard_count; i++)
        if (sc_tv_standards[i].colour == SC_TV_MONO && sc_tv_standards[i].lines == lines)
            return &sc_tv_standards[i];
    return NULL;
}

int sc_field_place_line(sc_field_place place)
{
    const int lines = place.raster->lines;
    const int start = place.raster->family->first_broad + (place.second ? lines : 0);
    const int line = (start + sc_min(place.half, lines - 1)) / 2;
    return line < lines ? line : line - lines;
}

void sc_field_lock_restart(sc_field_lock *lock, const sc_tv_standard *raster)
{
    const sc_field_place was = lock->place;
    *lock = (sc_field_lock){
        .place = {raster, raster->lines, sc_min(was.half, raster->lines - 1), was.second}};
}

static void take_length(sc_field_lock *lock, int length)
{
    lock->place.length = length;
    lock->place.raster = sc_tv_raster((length > BETWEEN_FAMILIES ? 624 : 524) + length % 2);
    lock->measured = true;
}

// A field sync has just ended, before the given half of the current line.
static bool take_field_sync(sc_field_lock *lock, int before_half, bool noisy)
{
    sc_field_place *place = &lock->place;
    // Fields are timed from end to end, since a signal may begin part of the way through a sync.
    const int half = lock->broad_run - before_half, length = lock->since_sync;
    const bool early = place->half > place->length / 2;
    const int slip = place->half - (early ? place->length : 0) - half;
    const bool plausible =
        lock->locked && length >= SHORTEST_FIELD && length <= 2 * SC_TV_MOST_FIELD_LINES;
    const bool regular = lock->measured ? abs(slip) <= FIELD_TOLERANCE : plausible;
    if (lock->measured && !regular && lock->broad_run < SURE_BROAD)
        return false;
    // One damaged field sync makes two odd fields, which are not alike.
    const bool confirmed = !lock->measured || length == lock->last_length;
    lock->last_length = length;
    lock->since_sync = 0;
    lock->doubting = lock->measured && regular && slip != 0 && noisy && !lock->doubting;
    if (lock->doubting)
        return false;

    const bool jumped = lock->locked && !regular;
    const bool starts_mid_line = half % 2 == 1;
    if (regular && plausible && confirmed)
        take_length(lock, length);
    else if (!regular)
        sc_field_lock_restart(lock, sc_tv_raster(place->raster->lines | starts_mid_line));
    // The fields of a progressive frame are alike, so they simply take turns.
    place->second =
        sc_tv_interlaced(place->raster) ? starts_mid_line : regular && place->second != early;
    place->half = half;
    lock->locked = true;
    return jumped;
}

bool sc_field_lock_advance(sc_field_lock *lock, const bool broad[2], bool noisy)
{
    bool jumped = false;
    for (int half = 0; half < 2; half++) {
        if (!broad[half] && lock->broad_run >= FEWEST_BROAD && lock->broad_run <= MOST_BROAD)
            jumped = take_field_sync(lock, half, noisy);
        if (!broad[half])
            lock->broad_run = 0;
        else if (lock->broad_run <= MOST_BROAD)
            lock->broad_run++;
        if (lock->since_sync < FLYWHEEL_FIELDS * lock->place.length)
            lock->since_sync++;
        else
            lock->locked = lock->measured = false;
    }
    lock->place = sc_field_place_after(lock->place, 1);
    return jumped;
}
