// SPDX-License-Identifier: GPL-3.0-or-later
#include "video/field_repeater.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <stdlib.h>
#include <string.h>

enum { MOVED_LEVELS = 12 }; // of 255: more than a good signal's noise, and too faint to see step

struct sc_field_repeater {
    sc_picture *before, *shown;
    bool has_before, made;
};

sc_field_repeater *sc_field_repeater_create(sc_raster raster, sc_error *error)
{
    sc_field_repeater *repeater = sc_allocate(1, sizeof *repeater, error);
    if (repeater && (repeater->before = sc_picture_create(raster, error)) &&
        (repeater->shown = sc_picture_create(raster, error)))
        return repeater;
    sc_field_repeater_destroy(repeater);
    return NULL;
}

void sc_field_repeater_destroy(sc_field_repeater *repeater)
{
    if (!repeater)
        return;
    sc_picture_destroy(repeater->before);
    sc_picture_destroy(repeater->shown);
    free(repeater);
}

void sc_field_repeater_follow(sc_field_repeater *repeater, const sc_picture *before)
{
    if (before)
        memcpy(repeater->before->pixels, before->pixels,
               sc_raster_pixels(before->raster) * sizeof(sc_pixel));
    repeater->has_before = before != NULL;
    repeater->made = false;
}

/// A row of the earlier field, and those of the later one on either side.
typedef struct {
    const uint8_t *above, *own, *below;
} neighbours;

static neighbours rows_about(const sc_picture *picture, int y)
{
    const size_t width = (size_t)picture->raster.width;
    const int above = y > 0 ? y - 1 : y + 1, below = y + 1 < picture->raster.height ? y + 1 : above;
    return (neighbours){(const uint8_t *)(picture->pixels + above * width),
                        (const uint8_t *)(picture->pixels + y * width),
                        (const uint8_t *)(picture->pixels + below * width)};
}

static SC_MULTIVERSION(void, replace_what_moved,
                       (neighbours now, neighbours before, int least_change, size_t count,
                        uint8_t *restrict out),
                       (now, before, least_change, count, out))
{
    for (size_t i = 0; i < count; i++) {
        const int change =
            sc_max(abs(now.own[i] - before.own[i]), sc_max(abs(now.above[i] - before.above[i]),
                                                           abs(now.below[i] - before.below[i])));
        out[i] =
            change >= least_change ? (uint8_t)((now.above[i] + now.below[i] + 1) / 2) : now.own[i];
    }
}

const sc_picture *sc_field_repeater_show(sc_field_repeater *repeater, const sc_picture *frame)
{
    const sc_raster raster = frame->raster;
    const size_t row_bytes = (size_t)raster.width * sizeof(sc_pixel);
    for (int y = 0; !repeater->made && y < raster.height; y++) {
        uint8_t *out = (uint8_t *)sc_picture_row(repeater->shown, y);
        if (y % 2 || raster.height == 1)
            memcpy(out, frame->pixels + (size_t)y * raster.width, row_bytes);
        else
            replace_what_moved(rows_about(frame, y), rows_about(repeater->before, y),
                               repeater->has_before ? MOVED_LEVELS : 0, row_bytes, out);
    }
    repeater->made = true;
    return repeater->shown;
}
