// SPDX-License-Identifier: GPL-3.0-or-later
// Finds pictures in the baseband, and the lines in them.
#pragma once

#include "sstv/receive/baseband.h"
#include "sstv/receive/sync_event.h"

typedef struct sc_sync_separator sc_sync_separator;

/// `mode` is a mode's name, or NULL or "auto". A `plain` separator places each line by a fixed
/// threshold, runs free at the nominal rate without one, and does not tune. The caller keeps
/// `history`, of at least SC_HELD_S.
sc_sync_separator *sc_sync_separator_create(const sc_baseband *history, const char *mode,
                                            bool plain, sc_error *error);
void sc_sync_separator_destroy(sc_sync_separator *separator);

/// Another mode ends the picture in progress.
bool sc_sync_separator_set_mode(sc_sync_separator *separator, const char *mode, sc_error *error);

/// Call after each block that is added to the history, and read all the events before the next.
void sc_sync_separator_update(sc_sync_separator *separator);

/// Ends the picture in progress.
void sc_sync_separator_finish(sc_sync_separator *separator);

bool sc_sync_separator_read(sc_sync_separator *separator, sc_sync_event *event);

/// For the block last written: 1 where a sync pulse is taken to be, and 0 elsewhere.
void sc_sync_separator_pulses(const sc_sync_separator *separator, float pulses[SC_BLOCK]);
