// SPDX-License-Identifier: GPL-3.0-or-later
// Keeps a picture of one raster up to date from runs of any size. A slow picture wipes down over
// the one before.
#pragma once

#include "picture/run.h"
#include "picture/scaler.h"

typedef struct sc_fitter sc_fitter;

sc_fitter *sc_fitter_create(sc_raster raster, sc_fit fit, sc_error *error);
void sc_fitter_destroy(sc_fitter *fitter);

/// Draws the rows at once. Fails only for lack of memory, and then the picture stays as it was.
bool sc_fitter_write(sc_fitter *fitter, const sc_run *run, sc_error *error);

/// Black until the first run. The address never changes.
const sc_picture *sc_fitter_picture(const sc_fitter *fitter);

/// Chooses smooth (the default) or sharp enlargement, and redraws the picture.
bool sc_fitter_set_smooth(sc_fitter *fitter, bool smooth, sc_error *error);

void sc_fitter_clear(sc_fitter *fitter);
