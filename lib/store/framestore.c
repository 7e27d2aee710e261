// SPDX-License-Identifier: GPL-3.0-or-later
#include "store/framestore.h"

#include "picture/fitter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// A time that leaps further than this is a new clock, not a pause to be filled with frames.
static const double longest_pause_s = 3600, longest_step_back_s = 1;

/// In frames. Times that are equal but for rounding must fall in the same frame.
static const double slack = 0.01;

struct sc_framestore {
    sc_framestore_options options;
    sc_fitter *memory;
    sc_report report;
    sc_picture *held;
    sc_report held_report;
    bool hold;

    sc_run waiting; ///< written, but not yet due; no pixels if there is none
    bool started, ended;
    bool unseen;         ///< the memory has changed since the last frame
    bool unseen_still;   ///< and it holds a finished still, which must not be passed over
    uint64_t frame;      ///< the next one to be read
    double latest_s;     ///< the time of the latest run, on the input's clock
    double quiet_s;      ///< no run will come before this, on the input's clock
    double clock_lead_s; ///< the input's clock less the output's
};

sc_framestore *sc_framestore_create(const sc_framestore_options *options, sc_error *error)
{
    if (!sc_frame_rate_check(options->frame_rate_hz, error))
        return NULL;
    sc_framestore *store = sc_allocate(1, sizeof *store, error);
    if (!store)
        return NULL;
    store->options = *options;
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
    free(store);
}

static void draw(sc_framestore *store, const sc_run *run)
{
    if (!sc_fitter_write(store->memory, run, NULL))
        return;
    store->report = run->report;
    store->unseen = true;
    store->unseen_still = run->finished && run->frame_rate_hz == 0;
}

void sc_framestore_write(sc_framestore *store, const sc_run *run)
{
    if (store->options.live) {
        draw(store, run);
        return;
    }
    // A video starts with its own first frame, since a black one before it might be snatched.
    const bool new_clock = (!store->started && run->frame_rate_hz > 0) ||
                           run->time_s > store->quiet_s + longest_pause_s ||
                           run->time_s < store->latest_s - longest_step_back_s;
    if (new_clock)
        store->clock_lead_s = run->time_s - (double)store->frame / store->options.frame_rate_hz;
    store->waiting = *run;
    store->latest_s = run->time_s;
    store->quiet_s = run->time_s + run->duration_s;
    store->started = true;
    store->ended = false;
}

void sc_framestore_finish(sc_framestore *store)
{
    store->ended = true;
}

static bool next_frame_is_before(const sc_framestore *store, double time_s)
{
    return (double)store->frame + slack <
           (time_s - store->clock_lead_s) * store->options.frame_rate_hz;
}

static bool frame_is_due(sc_framestore *store)
{
    if (store->waiting.pixels) {
        if (store->unseen_still || next_frame_is_before(store, store->waiting.time_s))
            return true;
        draw(store, &store->waiting);
        store->waiting.pixels = NULL;
    }
    return next_frame_is_before(store, store->quiet_s) || (store->ended && store->unseen);
}

bool sc_framestore_read(sc_framestore *store, sc_run *frame)
{
    if (!store->options.live && !frame_is_due(store))
        return false;
    const sc_picture *shown = store->hold ? store->held : sc_fitter_picture(store->memory);
    *frame = sc_run_of_frame(shown, store->frame++, store->options.frame_rate_hz);
    frame->report = store->hold ? store->held_report : store->report;
    store->unseen = store->unseen_still = false;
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
    return sc_fitter_set_smooth(store->memory, smooth, error);
}

void sc_framestore_clear(sc_framestore *store)
{
    sc_fitter_clear(store->memory);
    sc_picture_clear(store->held);
    store->report = store->held_report = (sc_report){0};
}
