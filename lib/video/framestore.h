// SPDX-License-Identifier: GPL-3.0-or-later
// The memory between two scanning rates: runs of any size go in, and frames of one raster come out.
#pragma once

#include "picture/run.h"

typedef struct {
    sc_raster raster;
    double frame_rate_hz;
    /// Live, a run is drawn at once and there is always a frame to read. Otherwise frame n shows
    /// the runs up to the time n / frame_rate_hz, and can be read when no more of them can come.
    bool live;
} sc_framestore_options;

typedef struct sc_framestore sc_framestore;

sc_framestore *sc_framestore_create(const sc_framestore_options *options, sc_error *error);
void sc_framestore_destroy(sc_framestore *store);

/// Unless the store is live, read until there is no frame before writing again.
void sc_framestore_write(sc_framestore *store, const sc_run *run);

/// No more runs will come, so whatever has not been shown makes a last frame.
void sc_framestore_finish(sc_framestore *store);

bool sc_framestore_read(sc_framestore *store, sc_run *frame);

/// Freezes the output. Runs are still drawn behind it, and show on release.
void sc_framestore_set_hold(sc_framestore *store, bool hold);
bool sc_framestore_set_smooth(sc_framestore *store, bool smooth, sc_error *error);

/// Holds the input's present picture.
void sc_framestore_snatch(sc_framestore *store);
void sc_framestore_clear(sc_framestore *store);
