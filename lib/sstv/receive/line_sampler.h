// SPDX-License-Identifier: GPL-3.0-or-later
// Turns the baseband and the sync separator's events into pictures: the live pass's rough rows as
// their lines come in, and at the end the final pass's picture.
#pragma once

#include "sstv/receive/final_pass.h"

typedef struct {
    sc_picture_options picture;
    bool finished_only; ///< no rough rows
    bool rough_only;    ///< no final pass, and so no finished picture
} sc_sampling;

typedef struct sc_line_sampler sc_line_sampler;

/// The caller keeps `history`, of SC_LONGEST_PICTURE_S, and reads all the runs after each block
/// that it adds and after each event.
sc_line_sampler *sc_line_sampler_create(const sc_baseband *history, const sc_sampling *sampling,
                                        sc_error *error);
void sc_line_sampler_destroy(sc_line_sampler *sampler);

/// `plain` must be as it was.
void sc_line_sampler_configure(sc_line_sampler *sampler, const sc_sampling *sampling);

/// The earliest sample that it may yet need.
int64_t sc_line_sampler_keep_from(const sc_line_sampler *sampler);

/// Refuses an event that makes no sense, as one from a user's own block might not. An end with no
/// lines ends the picture with those that it has.
bool sc_line_sampler_note(sc_line_sampler *sampler, const sc_sync_event *event, sc_error *error);

/// Ends a picture whose end was never announced.
void sc_line_sampler_finish(sc_line_sampler *sampler);

/// Whether a picture waits for its final pass. That takes up to some seconds, so the caller runs
/// it, on any thread, and touches neither the sampler nor the history meanwhile.
bool sc_line_sampler_is_waiting(const sc_line_sampler *sampler);
void sc_line_sampler_run_final_pass(sc_line_sampler *sampler);

/// Gives nothing while a picture waits.
bool sc_line_sampler_read(sc_line_sampler *sampler, sc_run *run);
