// SPDX-License-Identifier: GPL-3.0-or-later
#include "equipment/fast_scan.h"

#include "base/number.h"
#include "picture/canvas.h"
#include "picture/fitter.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_DISPLAY_SIDE = 256,
    MOST_FIELD_LINES = 288, // video with more than this is two fields, taken at different moments
    LINES_PER_STRIP_LINE = 16, // the grey scale has 8 lines of the 128
};

struct sc_fast_scan {
    sc_canvas *field;
    sc_fitter *sampled; ///< the field, at the memory's size
    sc_picture *display;
};

/// Lines are doubled, or repeated more often if the memory is small.
static int display_side(int cells)
{
    return cells * sc_max(2, (LEAST_DISPLAY_SIDE + cells - 1) / cells);
}

sc_fast_scan *sc_fast_scan_create(sc_scan_memory_size size, sc_error *error)
{
    sc_fast_scan *scan = sc_allocate(1, sizeof *scan, error);
    if (!scan)
        return NULL;
    const int lines = size.lines - size.lines / LINES_PER_STRIP_LINE;
    const sc_raster above_strip = {size.pixels, lines, (double)size.lines / lines};
    const sc_raster square = {display_side(size.pixels), display_side(size.lines), 1};
    scan->field = sc_canvas_create(true, error);
    scan->sampled = sc_fitter_create(above_strip, SC_FIT_CROP, error);
    scan->display = sc_picture_create(square, error);
    if (scan->field && scan->sampled && scan->display)
        return scan;
    sc_fast_scan_destroy(scan);
    return NULL;
}

void sc_fast_scan_destroy(sc_fast_scan *scan)
{
    if (!scan)
        return;
    sc_canvas_destroy(scan->field);
    sc_fitter_destroy(scan->sampled);
    sc_picture_destroy(scan->display);
    free(scan);
}

static const sc_run *one_field(sc_fast_scan *scan, const sc_run *frame)
{
    if (frame->frame_rate_hz == 0 || frame->raster.height <= MOST_FIELD_LINES)
        return frame;
    sc_run line = {.raster = frame->raster, .rows = 1};
    line.raster.height /= 2;
    for (; line.first_row < line.raster.height; line.first_row++) {
        line.pixels = frame->pixels + 2 * (size_t)line.first_row * (size_t)line.raster.width;
        if (!sc_canvas_write(scan->field, &line, NULL))
            return frame;
    }
    return sc_canvas_whole(scan->field);
}

void sc_fast_scan_snatch(sc_fast_scan *scan, const sc_run *camera, sc_video_gain gain,
                         sc_scan_memory *memory)
{
    if (camera)
        sc_fitter_write(scan->sampled, one_field(scan, camera), NULL);
    const sc_picture *picture = sc_fitter_picture(scan->sampled);
    for (int line = 0; line < picture->raster.height; line++)
        sc_scan_memory_write(memory, line, sc_picture_row(picture, line), picture->raster.width, 1,
                             gain);
    sc_scan_memory_write_grey_scale(memory, picture->raster.height);
}

const sc_picture *sc_fast_scan_display(sc_fast_scan *scan, const sc_scan_memory *memory,
                                       bool reverse)
{
    sc_picture *display = scan->display;
    if (!memory) {
        sc_picture_clear(display);
        return display;
    }
    const int across = display->raster.width / memory->size.pixels;
    const int down = display->raster.height / memory->size.lines;
    for (int y = 0; y < display->raster.height; y++) {
        sc_pixel *row = sc_picture_row(display, y);
        if (y % down == 0)
            sc_scan_memory_read(memory, y / down, reverse, across, row);
        else
            memcpy(row, sc_picture_row(display, y - 1), sizeof(sc_pixel) * display->raster.width);
    }
    return display;
}
