// SPDX-License-Identifier: GPL-3.0-or-later
// Audio to frequency and envelope. Output sample n is the audio at n / 8000 seconds.
#pragma once

#include "base/error.h"
#include "sstv/receive/discriminated.h"

typedef struct sc_discriminator sc_discriminator;

/// A `plain` one passes the frequency through a fixed video filter, as the old circuits did.
sc_discriminator *sc_discriminator_create(double rate_hz, bool plain, sc_error *error);
void sc_discriminator_destroy(sc_discriminator *discriminator);

/// Returns how many samples it took: it stops when there is a block to read.
size_t sc_discriminator_write(sc_discriminator *discriminator, const float *audio, size_t count);

/// Reading now gives what is still in the filters, and silence to the end of the block.
void sc_discriminator_finish(sc_discriminator *discriminator);

/// The next block, good until the next call, or NULL.
const sc_discriminated *sc_discriminator_read(sc_discriminator *discriminator);
