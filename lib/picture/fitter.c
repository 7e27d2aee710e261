// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/fitter.h"

#include "picture/canvas.h"
#include "picture/field_fitter.h"

#include <stdlib.h>
#include <string.h>

struct sc_fitter {
    sc_fit fit;
    bool smooth;
    sc_picture *picture;
    sc_canvas *source; ///< empty while runs have the fitter's own raster
    sc_scaler *scaler; ///< from the raster of `source`
    sc_field_fitter *fields;
};

sc_fitter *sc_fitter_create(sc_raster raster, sc_fit fit, sc_error *error)
{
    sc_fitter *fitter = sc_allocate(1, sizeof *fitter, error);
    if (!fitter)
        return NULL;
    fitter->fit = fit;
    fitter->smooth = true;
    fitter->picture = sc_picture_create(raster, error);
    fitter->source = sc_canvas_create(true, error);
    fitter->fields = sc_field_fitter_create(fit, error);
    if (fitter->picture && fitter->source && fitter->fields)
        return fitter;
    sc_fitter_destroy(fitter);
    return NULL;
}

void sc_fitter_destroy(sc_fitter *fitter)
{
    if (!fitter)
        return;
    sc_picture_destroy(fitter->picture);
    sc_canvas_destroy(fitter->source);
    sc_scaler_destroy(fitter->scaler);
    sc_field_fitter_destroy(fitter->fields);
    free(fitter);
}

static bool replace_scaler(sc_fitter *fitter, sc_raster from, sc_error *error)
{
    sc_scaler_destroy(fitter->scaler);
    fitter->scaler =
        sc_scaler_create(from, fitter->picture->raster, fitter->fit, fitter->smooth, error);
    if (!fitter->scaler)
        sc_canvas_clear(fitter->source);
    return fitter->scaler != NULL;
}

static bool draw(sc_fitter *fitter, int first_row, int rows, sc_error *error)
{
    const sc_run *whole = sc_canvas_whole(fitter->source);
    if (whole->interlaced && rows == whole->rows && fitter->smooth &&
        sc_raster_has_fields(fitter->picture->raster))
        return sc_field_fitter_draw(fitter->fields, whole, fitter->picture, error);
    sc_scaler_draw(fitter->scaler, whole->pixels, first_row, rows, fitter->picture->pixels);
    return true;
}

bool sc_fitter_write(sc_fitter *fitter, const sc_run *run, sc_error *error)
{
    if (sc_raster_equal(run->raster, fitter->picture->raster)) {
        sc_canvas_clear(fitter->source);
        memcpy(sc_picture_row(fitter->picture, run->first_row), run->pixels,
               sc_run_pixels(run) * sizeof(sc_pixel));
        return true;
    }
    const sc_run *before = sc_canvas_whole(fitter->source);
    const bool resized = !before || !sc_raster_equal(before->raster, run->raster);
    return (!resized || replace_scaler(fitter, run->raster, error)) &&
           sc_canvas_write(fitter->source, run, error) &&
           draw(fitter, run->first_row, run->rows, error);
}

const sc_picture *sc_fitter_picture(const sc_fitter *fitter)
{
    return fitter->picture;
}

bool sc_fitter_set_smooth(sc_fitter *fitter, bool smooth, sc_error *error)
{
    const sc_run *whole = sc_canvas_whole(fitter->source);
    fitter->smooth = smooth;
    return !whole ||
           (replace_scaler(fitter, whole->raster, error) && draw(fitter, 0, whole->rows, error));
}

void sc_fitter_clear(sc_fitter *fitter)
{
    sc_canvas_clear(fitter->source);
    sc_picture_clear(fitter->picture);
}
