// SPDX-License-Identifier: GPL-3.0-or-later
#include "video/synchroniser.h"

#include <stdlib.h>

/// A live source has stopped when it is this late: longer than a line in the slowest SSTV mode.
static const double patience_s = 2;

typedef struct {
    sc_framestore *store;
    sc_run frame;
    bool started, ended;
    bool ready;        ///< `frame` belongs to the set that is to be read next
    double expected_s; ///< live: when its next run should come
} channel;

struct sc_synchroniser {
    sc_framestore_options options;
    int count;
    channel channels[SC_MAX_SOURCES];
    uint64_t frame;
    sc_frame_set set;
};

sc_synchroniser *sc_synchroniser_create(int sources, const sc_framestore_options *options,
                                        sc_error *error)
{
    if (!sc_check_range("the number of inputs", sources, 1, SC_MAX_SOURCES, "", error))
        return NULL;
    sc_synchroniser *synchroniser = sc_allocate(1, sizeof *synchroniser, error);
    if (!synchroniser)
        return NULL;
    synchroniser->options = *options;
    synchroniser->count = sources;
    for (int i = 0; i < sources; i++) {
        synchroniser->channels[i].store = sc_framestore_create(options, error);
        if (!synchroniser->channels[i].store) {
            sc_synchroniser_destroy(synchroniser);
            return NULL;
        }
    }
    return synchroniser;
}

void sc_synchroniser_destroy(sc_synchroniser *synchroniser)
{
    for (int i = 0; synchroniser && i < synchroniser->count; i++)
        sc_framestore_destroy(synchroniser->channels[i].store);
    free(synchroniser);
}

static double now_s(const sc_synchroniser *synchroniser)
{
    return (double)synchroniser->frame / synchroniser->options.frame_rate_hz;
}

static bool fetch(channel *from)
{
    from->ready = from->ready || sc_framestore_read(from->store, &from->frame);
    return from->ready;
}

bool sc_synchroniser_wants(sc_synchroniser *synchroniser, int source)
{
    channel *from = &synchroniser->channels[source];
    return synchroniser->options.live || (!fetch(from) && !from->ended);
}

void sc_synchroniser_write(sc_synchroniser *synchroniser, int source, const sc_run *run)
{
    channel *to = &synchroniser->channels[source];
    sc_framestore_write(to->store, run);
    to->started = true;
    to->ended = false;
    to->expected_s = now_s(synchroniser) + run->duration_s;
}

void sc_synchroniser_finish(sc_synchroniser *synchroniser, int source)
{
    sc_framestore_finish(synchroniser->channels[source].store);
    synchroniser->channels[source].ended = true;
}

static bool set_is_ready(sc_synchroniser *synchroniser)
{
    bool any = false;
    for (int i = 0; i < synchroniser->count; i++) {
        channel *from = &synchroniser->channels[i];
        if (!fetch(from) && !from->ended)
            return false;
        any = any || from->ready;
    }
    return any;
}

const sc_frame_set *sc_synchroniser_read(sc_synchroniser *synchroniser)
{
    if (!set_is_ready(synchroniser))
        return NULL;
    const sc_framestore_options *options = &synchroniser->options;
    sc_frame_set *set = &synchroniser->set;
    for (int i = 0; i < synchroniser->count; i++) {
        channel *from = &synchroniser->channels[i];
        const bool late = options->live && now_s(synchroniser) > from->expected_s + patience_s;
        set->sources[i].pixels = from->started ? from->frame.pixels : NULL;
        set->sources[i].report = from->frame.report;
        set->sources[i].sending = from->started && from->ready && !late;
        from->ready = false;
    }
    set->frame = sc_run_of_frame(&(sc_picture){.raster = options->raster}, synchroniser->frame++,
                                 options->frame_rate_hz);
    return set;
}
