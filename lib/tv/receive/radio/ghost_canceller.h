// SPDX-License-Identifier: GPL-3.0-or-later
// Takes echoes out of detected AM video. The field sync is a row of lone steps, so whatever follows
// each of them at the same delay is an echo. It is measured after the canceller, which therefore
// goes on correcting itself.
#pragma once

#include "tv/receive/lock/line_lock.h"

typedef struct sc_ghost_canceller sc_ghost_canceller;

sc_ghost_canceller *sc_ghost_canceller_create(double rate_hz, size_t block, sc_error *error);
void sc_ghost_canceller_destroy(sc_ghost_canceller *canceller);

/// Works on one block, in place.
void sc_ghost_canceller_run(sc_ghost_canceller *canceller, float *video);

/// Takes each line of its own output.
void sc_ghost_canceller_learn(sc_ghost_canceller *canceller, const sc_locked_line *line);
