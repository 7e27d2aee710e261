// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/field/field_store.h"

#include "base/number.h"
#include "tv/receive/lock/sync_measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A field that began just after a field sync, and the whole one that then gives their length.
enum { CAPACITY = 2 * SC_TV_MOST_FIELD_LINES + 16 };

// Beyond a line: for the time base to be corrected, and for the resampler to reach.
#define MARGIN_US 6.0
#define MARGIN_SAMPLES 32

enum { MOST_SETBACK = 32 }; // half lines

struct sc_field_store {
    double rate_hz;
    size_t margin, stride; // samples before a line's sync, and of a slot
    float *samples;
    float *slots[CAPACITY];
    sc_locked_line lines[CAPACITY];
    int count;
    int given;                // lines of the field last read
    bool ended, ended_second; // whether a field has been read since the last jump, and which
};

sc_field_store *sc_field_store_create(double rate_hz, sc_error *error)
{
    sc_field_store *store = sc_allocate(1, sizeof *store, error);
    if (!store)
        return NULL;
    store->rate_hz = rate_hz;
    store->margin =
        (size_t)(1e-6 * rate_hz *
                 fmin(SC_TV_LINE_MARGIN_US, MARGIN_US + 1e6 * MARGIN_SAMPLES / rate_hz));
    store->stride = (size_t)(SC_TV_LONGEST_LINE_US * 1e-6 * rate_hz) + 2 * store->margin;
    store->samples = sc_allocate(CAPACITY * store->stride, sizeof(float), error);
    if (!store->samples) {
        free(store);
        return NULL;
    }
    for (size_t i = 0; i < CAPACITY; i++)
        store->slots[i] = store->samples + i * store->stride;
    return store;
}

void sc_field_store_destroy(sc_field_store *store)
{
    if (store)
        free(store->samples);
    free(store);
}

void sc_field_store_write(sc_field_store *store, const sc_locked_line *line)
{
    if (line->jumped) {
        store->count = 0;
        store->ended = false;
    }
    float *slot = store->slots[store->count];
    store->lines[store->count] = *line;
    store->lines[store->count++].video = slot + store->margin;
    if (line->line_locked)
        memcpy(slot, line->video - store->margin,
               ((size_t)line->period + 2 * store->margin - 1) * sizeof(float));
}

// Slots change places, so that the same few stay in use, and in the cache.
static void drop_given(sc_field_store *store)
{
    if (store->given == 0)
        return;
    store->count -= store->given;
    for (int i = 0; i < store->count; i++) {
        float *spare = store->slots[i];
        store->slots[i] = store->slots[store->given + i];
        store->slots[store->given + i] = spare;
        store->lines[i] = store->lines[store->given + i];
    }
    store->given = 0;
}

// The rows of a field are counted in half lines from the start of its field sync.
static int first_row_half(sc_field_place place)
{
    const sc_tv_family *family = place.raster->family;
    const bool interlaced = sc_tv_interlaced(place.raster);
    return 2 * (family->blank_lines - (family->half_lines && !interlaced)) - family->first_broad;
}

static int last_row_half(sc_field_place place)
{
    return sc_min(first_row_half(place) + 2 * (place.raster->family->field_rows - 1),
                  place.length - 2);
}

bool sc_field_ends_at(sc_field_place place)
{
    return place.half >= last_row_half(place);
}

int sc_field_row(const sc_locked_line *line)
{
    const sc_field_place place = line->place;
    const int row = (place.half - first_row_half(place)) / 2;
    if (place.half < first_row_half(place) || row >= place.raster->family->field_rows)
        return -1;
    return sc_tv_interlaced(place.raster) ? 2 * row + place.second : row;
}

bool sc_field_store_read(sc_field_store *store, bool ending, sc_tv_field *field)
{
    drop_given(store);
    while (store->count > 0) {
        const sc_locked_line latest = store->lines[store->count - 1];
        if (latest.line_locked && !latest.field_measured && !ending && store->count < CAPACITY)
            return false;
        sc_field_place place = sc_field_place_after(latest.place, 1 - store->count);
        // A late field sync sets the count back, into a field that has been given already.
        const bool again = store->ended && place.second == store->ended_second &&
                           place.half > place.length - MOST_SETBACK;
        if (again || place.half > last_row_half(place) + 1) {
            store->given = 1;
            drop_given(store);
            continue;
        }
        const int wanted = (last_row_half(place) + 1 - place.half) / 2 + 1;
        if (store->count < wanted && !ending)
            return false;

        store->ended = true;
        store->ended_second = place.second;
        store->given = sc_min(wanted, store->count);
        const int blank = sc_clamp((first_row_half(place) + 1 - place.half) / 2, 0, store->given);
        *field = (sc_tv_field){store->lines, store->given, blank, place.raster, store->rate_hz};
        for (int i = 0; i < store->given; i++, place.half += 2) {
            sc_locked_line *line = &store->lines[i];
            line->raster = place.raster;
            line->place = place;
            line->number = sc_field_place_line(place);
            line->field_locked = latest.field_locked;
        }
        return true;
    }
    return false;
}
