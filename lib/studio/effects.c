// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/effects.h"

#include "base/choice.h"
#include "base/number.h"
#include "picture/canvas.h"
#include "studio/edit_buffer.h"
#include "studio/warp.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    bool across, down;
} mirrors[] = {{"none", false, false},
               {"horizontal", true, false},
               {"vertical", false, true},
               {"both", true, true}};

struct sc_effects {
    sc_edit_buffer *buffer;
    sc_canvas *unseen; ///< the input, while a frozen picture takes its place on the buffer
    sc_canvas *frozen;
    bool freeze, negative;
    int mosaic, levels;
    sc_warp_shape shape;
    sc_warp *warp; ///< made when it is first needed
};

sc_effects *sc_effects_create(sc_error *error)
{
    sc_effects *effects = sc_allocate(1, sizeof *effects, error);
    if (!effects)
        return NULL;
    *effects = (sc_effects){.buffer = sc_edit_buffer_create(error),
                            .unseen = sc_canvas_create(false, error),
                            .frozen = sc_canvas_create(false, error),
                            .mosaic = 1,
                            .levels = 256,
                            .shape.zoom = 1};
    if (effects->buffer && effects->unseen && effects->frozen)
        return effects;
    sc_effects_destroy(effects);
    return NULL;
}

void sc_effects_destroy(sc_effects *effects)
{
    if (!effects)
        return;
    sc_edit_buffer_destroy(effects->buffer);
    sc_canvas_destroy(effects->unseen);
    sc_canvas_destroy(effects->frozen);
    sc_warp_destroy(effects->warp);
    free(effects);
}

static bool keep_present(sc_effects *effects, sc_error *error)
{
    const sc_run *present = sc_edit_buffer_whole(effects->buffer);
    return !present || (sc_canvas_write(effects->unseen, present, error) &&
                        sc_canvas_write(effects->frozen, present, error));
}

/// Puts the input back on the buffer. A video's next frame will do that by itself.
static bool thaw(sc_effects *effects, sc_error *error)
{
    sc_canvas_clear(effects->frozen);
    const sc_run *unseen = sc_canvas_whole(effects->unseen);
    if (!unseen || unseen->frame_rate_hz > 0)
        return true;
    sc_run again = *unseen;
    again.time_s += again.duration_s;
    again.duration_s = 0;
    return sc_edit_buffer_write(effects->buffer, &again, error);
}

bool sc_effects_set_freeze(sc_effects *effects, bool freeze, sc_error *error)
{
    if (freeze == effects->freeze)
        return true;
    effects->freeze = freeze;
    return freeze ? keep_present(effects, error) : thaw(effects, error);
}

static bool same_shape(const sc_warp_shape *a, const sc_warp_shape *b)
{
    return a->mirror_across == b->mirror_across && a->mirror_down == b->mirror_down &&
           a->zoom == b->zoom && a->lens == b->lens;
}

static bool reshape(sc_effects *effects, const sc_warp_shape *shape)
{
    if (!same_shape(shape, &effects->shape)) {
        effects->shape = *shape;
        sc_warp_destroy(effects->warp);
        effects->warp = NULL;
        sc_edit_buffer_redo(effects->buffer);
    }
    return true;
}

bool sc_effects_set_mirror(sc_effects *effects, const char *mirror, sc_error *error)
{
    const int index = SC_CHOOSE("mirror", mirror, mirrors, error);
    if (index < 0)
        return false;
    sc_warp_shape shape = effects->shape;
    shape.mirror_across = mirrors[index].across;
    shape.mirror_down = mirrors[index].down;
    return reshape(effects, &shape);
}

bool sc_effects_set_zoom(sc_effects *effects, double zoom, sc_error *error)
{
    sc_warp_shape shape = effects->shape;
    shape.zoom = zoom;
    return sc_check_range("the zoom", zoom, 0.25, 16, "", error) && reshape(effects, &shape);
}

bool sc_effects_set_warp(sc_effects *effects, double warp, sc_error *error)
{
    sc_warp_shape shape = effects->shape;
    shape.lens = warp;
    return sc_check_range("the warp", warp, -1, 1, "", error) && reshape(effects, &shape);
}

static bool update(sc_effects *effects, int *setting, int value)
{
    if (*setting != value)
        sc_edit_buffer_redo(effects->buffer);
    *setting = value;
    return true;
}

bool sc_effects_set_mosaic(sc_effects *effects, int side, sc_error *error)
{
    return sc_check_range("the mosaic", side, 1, 256, "pixels", error) &&
           update(effects, &effects->mosaic, side);
}

bool sc_effects_set_levels(sc_effects *effects, int levels, sc_error *error)
{
    return sc_check_range("the number of levels", levels, 2, 256, "", error) &&
           update(effects, &effects->levels, levels);
}

void sc_effects_set_negative(sc_effects *effects, bool negative)
{
    if (effects->negative != negative)
        sc_edit_buffer_redo(effects->buffer);
    effects->negative = negative;
}

bool sc_effects_write(sc_effects *effects, const sc_run *run, sc_error *error)
{
    const sc_run *frozen = sc_canvas_whole(effects->frozen);
    if (!frozen)
        return sc_edit_buffer_write(effects->buffer, run, error) &&
               (!effects->freeze || !run->finished || keep_present(effects, error));
    sc_run stand_in = *frozen;
    stand_in.time_s = run->time_s;
    stand_in.duration_s = run->duration_s;
    stand_in.frame_rate_hz = run->frame_rate_hz;
    stand_in.finished = true;
    return sc_canvas_write(effects->unseen, run, error) &&
           (!run->finished || sc_edit_buffer_write(effects->buffer, &stand_in, error));
}

bool sc_effects_pending(const sc_effects *effects)
{
    return sc_edit_buffer_pending(effects->buffer);
}

static void average_tile(sc_pixel *corner, int stride, int width, int height)
{
    int sums[4] = {0};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            for (int i = 0; i < 4; i++)
                sums[i] += ((const uint8_t *)&corner[y * stride + x])[i];
    sc_pixel mean;
    for (int i = 0; i < 4; i++)
        ((uint8_t *)&mean)[i] = (uint8_t)((sums[i] + width * height / 2) / (width * height));
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            corner[y * stride + x] = mean;
}

static void tile(sc_picture *picture, int side, int top, int bottom)
{
    const int width = picture->raster.width;
    for (int y = top; y < bottom; y += side)
        for (int x = 0; x < width; x += side)
            average_tile(sc_picture_row(picture, y) + x, width, sc_min(side, width - x),
                         sc_min(side, bottom - y));
}

/// Dropping a converter's low bits gives equal steps; they are spread from black to white.
static void tone(const sc_effects *effects, sc_pixel *pixels, size_t count)
{
    uint8_t stepped[256];
    const int steps = effects->levels - 1;
    for (int value = 0; value < 256; value++)
        stepped[value] = (uint8_t)((value * effects->levels / 256 * 255 + steps / 2) / steps);
    for (sc_pixel *pixel = pixels; pixel < pixels + count; pixel++)
        for (uint8_t *value = (uint8_t *)pixel; value < &pixel->a; value++) {
            const int level = sc_min(stepped[*value], pixel->a); // white is a pixel's alpha
            *value = (uint8_t)(effects->negative ? pixel->a - level : level);
        }
}

/// NULL if the picture is read straight out, or if there is no memory for anything else.
static const sc_warp *warp_for(sc_effects *effects, sc_raster raster)
{
    if (same_shape(&effects->shape, &(sc_warp_shape){.zoom = 1}))
        return NULL;
    if (!effects->warp || !sc_raster_equal(sc_warp_raster(effects->warp), raster)) {
        sc_warp_destroy(effects->warp);
        effects->warp = sc_warp_create(raster, &effects->shape, NULL);
    }
    return effects->warp;
}

/// Redraws every row that the run's rows bear on, and makes the run give those instead.
static bool apply(sc_effects *effects, const sc_pixel *source, sc_picture *target, sc_run *run)
{
    const int height = run->raster.height, side = effects->mosaic;
    const sc_warp *warp = warp_for(effects, run->raster);
    int top = run->first_row, bottom = top + run->rows;
    if (warp && (run->finished || run->rows == height)) {
        top = 0; // with any black border
        bottom = height;
    } else if (warp) {
        sc_warp_band(warp, &top, &bottom);
    }
    if (top == bottom)
        return false;
    top -= top % side;
    bottom = sc_min(height, (bottom + side - 1) / side * side);

    sc_pixel *pixels = sc_picture_row(target, top);
    run->first_row = top;
    run->rows = bottom - top;
    run->pixels = pixels;
    if (warp)
        sc_warp_draw(warp, source, top, bottom, target);
    else
        memcpy(pixels, source + (pixels - target->pixels), sc_run_pixels(run) * sizeof(sc_pixel));
    if (side > 1)
        tile(target, side, top, bottom);
    if (effects->levels < 256 || effects->negative)
        tone(effects, pixels, sc_run_pixels(run));
    return true;
}

bool sc_effects_read(sc_effects *effects, sc_run *run)
{
    sc_edit work;
    if (!sc_edit_buffer_take(effects->buffer, &work))
        return false;
    *run = work.run;
    return apply(effects, work.source, work.target, run);
}
