// SPDX-License-Identifier: GPL-3.0-or-later
// A framestore for each of several sources, read together, so that a switch falls between frames.
#pragma once

#include "video/frame_set.h"
#include "video/framestore.h"

typedef struct sc_synchroniser sc_synchroniser;

sc_synchroniser *sc_synchroniser_create(int sources, const sc_framestore_options *options,
                                        sc_error *error);
void sc_synchroniser_destroy(sc_synchroniser *synchroniser);

/// Whether a run may be written to this source. Live, it always may; otherwise only while the
/// next frame waits for it.
bool sc_synchroniser_wants(sc_synchroniser *synchroniser, int source);
void sc_synchroniser_write(sc_synchroniser *synchroniser, int source, const sc_run *run);

/// The source has ended. Its last picture stays.
void sc_synchroniser_finish(sc_synchroniser *synchroniser, int source);

/// The next frames, good until the next call on the synchroniser. Live, there always are some.
/// Otherwise NULL while a source is wanted, and after the longest has ended.
const sc_frame_set *sc_synchroniser_read(sc_synchroniser *synchroniser);
