// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/edit_buffer.h"

#include "base/number.h"
#include "picture/canvas.h"

#include <stdlib.h>

struct sc_edit_buffer {
    sc_canvas *source;
    sc_picture *target;
    sc_run due;
    bool pending;
    int rows_come; ///< of this picture, from the top
};

sc_edit_buffer *sc_edit_buffer_create(sc_error *error)
{
    sc_edit_buffer *buffer = sc_allocate(1, sizeof *buffer, error);
    if (!buffer)
        return NULL;
    buffer->source = sc_canvas_create(false, error);
    if (buffer->source)
        return buffer;
    free(buffer);
    return NULL;
}

void sc_edit_buffer_destroy(sc_edit_buffer *buffer)
{
    if (!buffer)
        return;
    sc_canvas_destroy(buffer->source);
    sc_picture_destroy(buffer->target);
    free(buffer);
}

bool sc_edit_buffer_write(sc_edit_buffer *buffer, const sc_run *run, sc_error *error)
{
    const bool resized = !buffer->target || !sc_raster_equal(buffer->target->raster, run->raster);
    if (resized) {
        sc_picture_destroy(buffer->target);
        buffer->target = sc_picture_create(run->raster, error);
    }
    buffer->pending = buffer->target && sc_canvas_write(buffer->source, run, error);
    if (!buffer->pending) {
        sc_canvas_clear(buffer->source);
        return false;
    }
    if (resized || buffer->due.finished)
        buffer->rows_come = 0;
    buffer->rows_come = sc_max(buffer->rows_come, run->first_row + run->rows);
    buffer->due = *run;
    return true;
}

void sc_edit_buffer_redo(sc_edit_buffer *buffer)
{
    if (!sc_edit_buffer_whole(buffer) || buffer->due.frame_rate_hz > 0)
        return;
    if (!buffer->pending) {
        buffer->due.time_s += buffer->due.duration_s;
        buffer->due.duration_s = 0;
    }
    buffer->due.first_row = 0;
    buffer->due.rows = buffer->due.finished ? buffer->due.raster.height : buffer->rows_come;
    buffer->pending = true;
}

bool sc_edit_buffer_pending(const sc_edit_buffer *buffer)
{
    return buffer->pending;
}

bool sc_edit_buffer_take(sc_edit_buffer *buffer, sc_edit *work)
{
    if (!buffer->pending)
        return false;
    buffer->pending = false;
    *work = (sc_edit){sc_edit_buffer_whole(buffer)->pixels, buffer->target, buffer->due};
    work->run.pixels = work->source + (size_t)work->run.first_row * work->run.raster.width;
    return true;
}

const sc_run *sc_edit_buffer_whole(const sc_edit_buffer *buffer)
{
    return sc_canvas_whole(buffer->source);
}
