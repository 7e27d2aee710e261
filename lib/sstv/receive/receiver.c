// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/receiver.h"

#include "sstv/receive/demodulate/line_sampler.h"
#include "sstv/receive/discriminator.h"
#include "sstv/receive/sync/sync_separator.h"

#include <stdlib.h>

struct sc_receiver {
    sc_discriminator *discriminator;
    sc_sync_separator *separator;
    sc_line_sampler *sampler;
    bool finishing;
    bool has_run;
    sc_run run;
};

static sc_sampling sampling_of(const sc_receiver_options *options)
{
    return (sc_sampling){options->restore, options->combine, options->full_range,
                         options->finished_only};
}

sc_receiver *sc_receiver_create(const sc_receiver_options *options, sc_error *error)
{
    const sc_sampling sampling = sampling_of(options);
    sc_receiver *r = sc_allocate(1, sizeof *r, error);
    if (r &&
        (r->discriminator = sc_discriminator_create(options->rate_hz, options->plain, error)) &&
        (r->separator = sc_sync_separator_create(options->mode, options->plain, error)) &&
        (r->sampler = sc_line_sampler_create(&sampling, options->plain, error)))
        return r;
    sc_receiver_destroy(r);
    return NULL;
}

void sc_receiver_destroy(sc_receiver *receiver)
{
    if (!receiver)
        return;
    sc_discriminator_destroy(receiver->discriminator);
    sc_sync_separator_destroy(receiver->separator);
    sc_line_sampler_destroy(receiver->sampler);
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

/// Moves things along the chain, the last stage first, until there is a run or audio is needed.
static bool advance(sc_receiver *r)
{
    while (!r->has_run && !(r->has_run = sc_line_sampler_read(r->sampler, &r->run))) {
        sc_sync_event event;
        const sc_discriminated *block = NULL;
        if (sc_sync_separator_read(r->separator, &event)) {
            sc_line_sampler_note(r->sampler, &event, NULL);
        } else if ((block = sc_discriminator_read(r->discriminator))) {
            sc_sync_separator_write(r->separator, block);
            sc_line_sampler_write(r->sampler, block);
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
    while (!advance(receiver) && taken < count)
        taken += sc_discriminator_write(receiver->discriminator, samples + taken, count - taken);
    return taken;
}

void sc_receiver_finish(sc_receiver *receiver)
{
    sc_discriminator_finish(receiver->discriminator);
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
