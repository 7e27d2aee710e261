// SPDX-License-Identifier: GPL-3.0-or-later
// Audio to baseband: a resampler, an analytic band-pass filter and a mixer. Baseband sample n is
// the audio at n / 8000 seconds.
#pragma once

#include "base/error.h"
#include "sstv/receive/baseband_block.h"

typedef struct sc_front_end sc_front_end;

/// A `plain` one passes the frequency through a fixed video filter, as the old circuits did.
sc_front_end *sc_front_end_create(double rate_hz, bool plain, sc_error *error);
void sc_front_end_destroy(sc_front_end *front_end);

/// Forgets the audio so far, and counts the time from 0 again.
void sc_front_end_reset(sc_front_end *front_end);

/// Returns how many samples it took: it stops when there is a block to read.
size_t sc_front_end_write(sc_front_end *front_end, const float *audio, size_t count);

/// Reading now gives what is still in the filters, and silence to the end of the block.
void sc_front_end_finish(sc_front_end *front_end);

/// The next block, good until the next call, or NULL.
const sc_baseband_block *sc_front_end_read(sc_front_end *front_end);
