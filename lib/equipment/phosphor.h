// SPDX-License-Identifier: GPL-3.0-or-later
// The P7 tube: the beam makes one layer flash blue, and that light leaves another glowing yellow.
// Slow-scan rows go in, and video of their own raster comes out.
#pragma once

#include "picture/run.h"

typedef struct {
    double persistence_s; ///< the time in which the glow falls to a tenth
    double frame_rate_hz;
    bool live; ///< as for the framestore
} sc_phosphor_options;

typedef struct sc_phosphor sc_phosphor;

sc_phosphor *sc_phosphor_create(const sc_phosphor_options *options, sc_error *error);
void sc_phosphor_destroy(sc_phosphor *tube);

/// Unless the tube is live, read until there is no frame before writing again.
/// The beam passes once: rows that come again, as a receiver redraws its picture, are ignored.
void sc_phosphor_write(sc_phosphor *tube, const sc_run *run);
void sc_phosphor_finish(sc_phosphor *tube);
bool sc_phosphor_read(sc_phosphor *tube, sc_run *frame);

bool sc_phosphor_set_persistence(sc_phosphor *tube, double persistence_s, sc_error *error);
