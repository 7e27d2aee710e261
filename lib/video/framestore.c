// SPDX-License-Identifier: GPL-3.0-or-later
#include "video/framestore.h"

#include "picture/field_fitter.h"
#include "picture/fitter.h"
#include "video/field_repeater.h"
#include "video/frame_clock.h"

#include <stdlib.h>
#include <string.h>

struct sc_framestore {
    sc_framestore_options options;
    sc_fitter *memory;
    sc_report report;
    bool interlaced;             ///< the memory holds two fields
    bool moving;                 ///< they are a whole frame of a video
    bool shown;                  ///< and has been given since it was last drawn on
    sc_field_repeater *repeater; ///< made for the first interlaced frame
    sc_picture *held;
    sc_report held_report;
    bool hold;
    sc_frame_clock clock;
};

sc_framestore *sc_framestore_create(const sc_framestore_options *options, sc_error *error)
{
    if (!sc_frame_rate_check(options->frame_rate_hz, error))
        return NULL;
    sc_framestore *store = sc_allocate(1, sizeof *store, error);
    if (!store)
        return NULL;
    store->options = *options;
    store->clock = (sc_frame_clock){.rate_hz = options->frame_rate_hz, .live = options->live};
    store->memory = sc_fitter_create(options->raster, SC_FIT_PAD, error);
    store->held = sc_picture_create(options->raster, error);
    if (store->memory && store->held)
        return store;
    sc_framestore_destroy(store);
    return NULL;
}

void sc_framestore_destroy(sc_framestore *store)
{
    if (!store)
        return;
    sc_fitter_destroy(store->memory);
    sc_picture_destroy(store->held);
    sc_field_repeater_destroy(store->repeater);
    free(store);
}

static void draw(sc_framestore *store, const sc_run *run)
{
    const bool interlaced = run->interlaced && sc_raster_has_fields(store->options.raster);
    if (interlaced && !store->repeater)
        store->repeater = sc_field_repeater_create(store->options.raster, NULL);
    if (interlaced && store->repeater && run->first_row == 0)
        sc_field_repeater_follow(store->repeater,
                                 store->interlaced ? sc_fitter_picture(store->memory) : NULL);
    if (!sc_fitter_write(store->memory, run, NULL))
        return;
    store->report = run->report;
    store->interlaced = interlaced;
    store->moving = interlaced && run->finished && run->frame_rate_hz > 0;
    store->shown = false;
}

void sc_framestore_write(sc_framestore *store, const sc_run *run)
{
    if (store->options.live)
        draw(store, run);
    else
        sc_frame_clock_write(&store->clock, run);
}

void sc_framestore_finish(sc_framestore *store)
{
    sc_frame_clock_finish(&store->clock);
}

bool sc_framestore_read(sc_framestore *store, sc_run *frame)
{
    sc_run due;
    if (sc_frame_clock_take_run(&store->clock, &due))
        draw(store, &due);
    if (!sc_frame_clock_is_due(&store->clock))
        return false;
    const sc_picture *shown = store->hold ? store->held : sc_fitter_picture(store->memory);
    if (store->moving && store->shown && store->repeater && !store->hold)
        shown = sc_field_repeater_show(store->repeater, shown);
    store->shown = true;
    *frame = sc_frame_clock_tick(&store->clock, shown);
    frame->report = store->hold ? store->held_report : store->report;
    frame->interlaced = store->interlaced && !store->hold;
    return true;
}

void sc_framestore_snatch(sc_framestore *store)
{
    memcpy(store->held->pixels, sc_fitter_picture(store->memory)->pixels,
           sc_raster_pixels(store->options.raster) * sizeof(sc_pixel));
    store->held_report = store->report;
    store->hold = true;
}

void sc_framestore_set_hold(sc_framestore *store, bool hold)
{
    if (hold && !store->hold)
        sc_framestore_snatch(store);
    store->hold = hold;
}

bool sc_framestore_set_smooth(sc_framestore *store, bool smooth, sc_error *error)
{
    store->moving = false; // the frame is drawn anew, so the repeater's would be stale
    return sc_fitter_set_smooth(store->memory, smooth, error);
}

void sc_framestore_clear(sc_framestore *store)
{
    sc_fitter_clear(store->memory);
    sc_picture_clear(store->held);
    store->moving = false;
    store->report = store->held_report = (sc_report){0};
}
