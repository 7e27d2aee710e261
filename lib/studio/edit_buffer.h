// SPDX-License-Identifier: GPL-3.0-or-later
// Holds a picture while it is edited, and knows which of its rows are to be sent on.
//
// A video shows a new setting in its next frame. A still or slow picture has no next frame,
// so what has come of it is sent again.
#pragma once

#include "picture/run.h"

typedef struct sc_edit_buffer sc_edit_buffer;

typedef struct {
    const sc_pixel *source; ///< the whole picture as it came
    sc_picture *target;     ///< of the same raster, for the edited rows
    sc_run run;             ///< the rows that are due; its pixels are the source's
} sc_edit;

sc_edit_buffer *sc_edit_buffer_create(sc_error *error);
void sc_edit_buffer_destroy(sc_edit_buffer *buffer);

bool sc_edit_buffer_write(sc_edit_buffer *buffer, const sc_run *run, sc_error *error);

/// A setting has changed.
void sc_edit_buffer_redo(sc_edit_buffer *buffer);

/// Whether any rows are due.
bool sc_edit_buffer_pending(const sc_edit_buffer *buffer);

/// Takes the rows that are due, if there are any.
bool sc_edit_buffer_take(sc_edit_buffer *buffer, sc_edit *work);

/// The whole picture; NULL until something is written.
const sc_run *sc_edit_buffer_whole(const sc_edit_buffer *buffer);
