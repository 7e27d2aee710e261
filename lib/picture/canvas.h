// SPDX-License-Identifier: GPL-3.0-or-later
// Gathers runs into the whole picture, at its own size.
#pragma once

#include "picture/run.h"

typedef struct sc_canvas sc_canvas;

/// With `wipe`, a new picture is drawn over the last one of that size; without, over black.
sc_canvas *sc_canvas_create(bool wipe, sc_error *error);
void sc_canvas_destroy(sc_canvas *canvas);

/// Copies the rows. Fails only for lack of memory.
bool sc_canvas_write(sc_canvas *canvas, const sc_run *run, sc_error *error);

/// The latest run, widened to all the rows; NULL if nothing has been written.
const sc_run *sc_canvas_whole(const sc_canvas *canvas);

/// Forgets the picture.
void sc_canvas_clear(sc_canvas *canvas);
