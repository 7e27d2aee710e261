// SPDX-License-Identifier: GPL-3.0-or-later
// Turns the discriminated stream and the sync separator's events into pictures: rough rows as
// their lines come in, and at the end the finished picture.
#pragma once

#include "picture/run.h"
#include "sstv/receive/discriminated.h"
#include "sstv/receive/sync_event.h"

typedef struct {
    bool restore, combine, full_range;
    bool finished_only; ///< no rough rows
} sc_sampling;

typedef struct sc_line_sampler sc_line_sampler;

/// A `plain` sampler takes each line as it comes, at the nominal speed, and cleans nothing.
sc_line_sampler *sc_line_sampler_create(const sc_sampling *sampling, bool plain, sc_error *error);
void sc_line_sampler_destroy(sc_line_sampler *sampler);

void sc_line_sampler_configure(sc_line_sampler *sampler, const sc_sampling *sampling);

/// Read all the runs after each block and after each event.
void sc_line_sampler_write(sc_line_sampler *sampler, const sc_discriminated *block);

/// Refuses an event that makes no sense, as one from a user's own block might not.
bool sc_line_sampler_note(sc_line_sampler *sampler, const sc_sync_event *event, sc_error *error);

/// Finishes a picture whose end was never announced.
void sc_line_sampler_finish(sc_line_sampler *sampler);

bool sc_line_sampler_read(sc_line_sampler *sampler, sc_run *run);
