// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/receiver.h"

#include "sstv/receive/front_end.h"
#include "sstv/receive/line_sampler.h"
#include "sstv/receive/sync/sync_separator.h"

#include <stdlib.h>

struct sc_receiver {
    sc_front_end *front_end;
    sc_baseband *history;
    sc_sync_separator *separator;
    sc_line_sampler *sampler;
    bool waits, finishing;
    bool has_run;
    sc_run run;
};

static sc_sampling sampling_of(const sc_receiver_options *options)
{
    return (sc_sampling){.picture = {.restore = options->restore,
                                     .combine = options->combine,
                                     .full_range = options->full_range,
                                     .studio_range = options->studio_range,
                                     .plain = options->plain,
                                     .audio_rate_hz = options->rate_hz},
                         .finished_only = options->finished_only,
                         .rough_only = options->rough_only};
}

bool sc_receiver_check_mode(const char *mode, sc_error *error)
{
    const sc_sstv_mode *chosen = NULL;
    return sc_chosen_mode(mode, &chosen, error);
}

sc_receiver *sc_receiver_create(const sc_receiver_options *options, sc_error *error)
{
    const sc_sampling sampling = sampling_of(options);
    sc_receiver *r = sc_allocate(1, sizeof *r, error);
    if (r && (r->front_end = sc_front_end_create(options->rate_hz, options->plain, error)) &&
        (r->history = sc_baseband_create(SC_LONGEST_PICTURE_S, error)) &&
        (r->separator =
             sc_sync_separator_create(r->history, options->mode, options->plain, error)) &&
        (r->sampler = sc_line_sampler_create(r->history, &sampling, error))) {
        r->waits = options->waits;
        return r;
    }
    sc_receiver_destroy(r);
    return NULL;
}

void sc_receiver_destroy(sc_receiver *receiver)
{
    if (!receiver)
        return;
    sc_front_end_destroy(receiver->front_end);
    sc_sync_separator_destroy(receiver->separator);
    sc_line_sampler_destroy(receiver->sampler);
    sc_baseband_destroy(receiver->history);
    free(receiver);
}

bool sc_receiver_configure(sc_receiver *receiver, const sc_receiver_options *options,
                           sc_error *error)
{
    const sc_sampling sampling = sampling_of(options);
    if (!sc_sync_separator_set_mode(receiver->separator, options->mode, error))
        return false;
    sc_line_sampler_configure(receiver->sampler, &sampling);
    return true;
}

bool sc_receiver_is_waiting(const sc_receiver *receiver)
{
    return sc_line_sampler_is_waiting(receiver->sampler);
}

void sc_receiver_run_final_pass(sc_receiver *receiver)
{
    sc_line_sampler_run_final_pass(receiver->sampler);
}

/// Moves things along the chain, the last stage first, until there is a run or audio is needed.
static bool advance(sc_receiver *r)
{
    while (!r->has_run && !(r->has_run = sc_line_sampler_read(r->sampler, &r->run))) {
        sc_sync_event event;
        const sc_baseband_block *block = NULL;
        if (sc_receiver_is_waiting(r)) {
            if (r->waits)
                return false;
            sc_receiver_run_final_pass(r);
        } else if (sc_sync_separator_read(r->separator, &event)) {
            sc_line_sampler_note(r->sampler, &event, NULL);
        } else if ((block = sc_front_end_read(r->front_end))) {
            sc_baseband_append(r->history, block, sc_line_sampler_keep_from(r->sampler));
            sc_sync_separator_update(r->separator);
        } else if (r->finishing) {
            sc_sync_separator_finish(r->separator);
            r->finishing = false;
        } else {
            return false;
        }
    }
    return true;
}

size_t sc_receiver_write(sc_receiver *receiver, const float *samples, size_t count)
{
    size_t taken = 0;
    while (!advance(receiver) && !sc_receiver_is_waiting(receiver) && taken < count)
        taken += sc_front_end_write(receiver->front_end, samples + taken, count - taken);
    return taken;
}

void sc_receiver_finish(sc_receiver *receiver)
{
    sc_front_end_finish(receiver->front_end);
    receiver->finishing = true;
}

bool sc_receiver_read(sc_receiver *receiver, sc_run *run)
{
    if (!advance(receiver))
        return false;
    *run = receiver->run;
    receiver->has_run = false;
    return true;
}
