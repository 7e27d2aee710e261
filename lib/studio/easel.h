// SPDX-License-Identifier: GPL-3.0-or-later
// Holds a picture while it is retouched, and knows which of its rows are to be sent on.
//
// A video shows a new setting in its next frame. A still or slow picture has no next frame,
// so what has come of it is sent again.
#pragma once

#include "picture/run.h"

typedef struct sc_easel sc_easel;

typedef struct {
    const sc_pixel *source; ///< the whole picture as it came
    sc_picture *target;     ///< of the same raster, for the retouched rows
    sc_run run;             ///< the rows that are due; its pixels are the source's
} sc_easel_work;

sc_easel *sc_easel_create(sc_error *error);
void sc_easel_destroy(sc_easel *easel);

bool sc_easel_write(sc_easel *easel, const sc_run *run, sc_error *error);

/// A setting has changed.
void sc_easel_redo(sc_easel *easel);

/// Whether any rows are due.
bool sc_easel_pending(const sc_easel *easel);

/// Takes the rows that are due, if there are any.
bool sc_easel_take(sc_easel *easel, sc_easel_work *work);

/// The whole picture; NULL until something is written.
const sc_run *sc_easel_whole(const sc_easel *easel);
