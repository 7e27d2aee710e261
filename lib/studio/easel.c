// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/easel.h"

#include "base/number.h"
#include "picture/canvas.h"

#include <stdlib.h>

struct sc_easel {
    sc_canvas *source;
    sc_picture *target;
    sc_run due;
    bool pending;
    int rows_come; ///< of this picture, from the top
};

sc_easel *sc_easel_create(sc_error *error)
{
    sc_easel *easel = sc_allocate(1, sizeof *easel, error);
    if (!easel)
        return NULL;
    easel->source = sc_canvas_create(false, error);
    if (easel->source)
        return easel;
    free(easel);
    return NULL;
}

void sc_easel_destroy(sc_easel *easel)
{
    if (!easel)
        return;
    sc_canvas_destroy(easel->source);
    sc_picture_destroy(easel->target);
    free(easel);
}

bool sc_easel_write(sc_easel *easel, const sc_run *run, sc_error *error)
{
    const bool resized = !easel->target || !sc_raster_equal(easel->target->raster, run->raster);
    if (resized) {
        sc_picture_destroy(easel->target);
        easel->target = sc_picture_create(run->raster, error);
    }
    easel->pending = easel->target && sc_canvas_write(easel->source, run, error);
    if (!easel->pending) {
        sc_canvas_clear(easel->source);
        return false;
    }
    if (resized || easel->due.finished)
        easel->rows_come = 0;
    easel->rows_come = sc_max(easel->rows_come, run->first_row + run->rows);
    easel->due = *run;
    return true;
}

void sc_easel_redo(sc_easel *easel)
{
    if (!sc_easel_whole(easel) || easel->due.frame_rate_hz > 0)
        return;
    if (!easel->pending) {
        easel->due.time_s += easel->due.duration_s;
        easel->due.duration_s = 0;
    }
    easel->due.first_row = 0;
    easel->due.rows = easel->due.finished ? easel->due.raster.height : easel->rows_come;
    easel->pending = true;
}

bool sc_easel_pending(const sc_easel *easel)
{
    return easel->pending;
}

bool sc_easel_take(sc_easel *easel, sc_easel_work *work)
{
    if (!easel->pending)
        return false;
    easel->pending = false;
    *work = (sc_easel_work){sc_easel_whole(easel)->pixels, easel->target, easel->due};
    work->run.pixels = work->source + (size_t)work->run.first_row * work->run.raster.width;
    return true;
}

const sc_run *sc_easel_whole(const sc_easel *easel)
{
    return sc_canvas_whole(easel->source);
}
