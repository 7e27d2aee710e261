// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/canvas.h"

#include <stdlib.h>
#include <string.h>

struct sc_canvas {
    bool wipe;
    sc_picture *picture;
    sc_run whole;
};

sc_canvas *sc_canvas_create(bool wipe, sc_error *error)
{
    sc_canvas *canvas = sc_allocate(1, sizeof *canvas, error);
    if (canvas)
        canvas->wipe = wipe;
    return canvas;
}

void sc_canvas_destroy(sc_canvas *canvas)
{
    if (canvas)
        sc_canvas_clear(canvas);
    free(canvas);
}

void sc_canvas_clear(sc_canvas *canvas)
{
    sc_picture_destroy(canvas->picture);
    canvas->picture = NULL;
}

bool sc_canvas_write(sc_canvas *canvas, const sc_run *run, sc_error *error)
{
    if (!canvas->picture || !sc_raster_equal(canvas->picture->raster, run->raster)) {
        sc_canvas_clear(canvas);
        canvas->picture = sc_picture_create(run->raster, error);
        if (!canvas->picture)
            return false;
    } else if (canvas->whole.finished && !canvas->wipe && run->rows < run->raster.height) {
        sc_picture_clear(canvas->picture);
    }
    memcpy(sc_picture_row(canvas->picture, run->first_row), run->pixels,
           sc_run_pixels(run) * sizeof(sc_pixel));
    canvas->whole = *run;
    canvas->whole.first_row = 0;
    canvas->whole.rows = run->raster.height;
    canvas->whole.pixels = canvas->picture->pixels;
    return true;
}

const sc_run *sc_canvas_whole(const sc_canvas *canvas)
{
    return canvas->picture ? &canvas->whole : NULL;
}
