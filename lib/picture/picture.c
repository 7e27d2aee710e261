// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/picture.h"

#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool sc_raster_check(sc_raster raster, sc_error *error)
{
    return sc_check_range("the picture's width", raster.width, 1, SC_MAX_SIDE, "pixels", error) &&
           sc_check_range("the picture's height", raster.height, 1, SC_MAX_SIDE, "pixels", error) &&
           sc_check_range("the picture's aspect", raster.aspect, 1.0 / SC_MAX_SIDE, SC_MAX_SIDE, "",
                          error);
}

bool sc_raster_equal(sc_raster a, sc_raster b)
{
    return a.width == b.width && a.height == b.height &&
           fabs(a.aspect - b.aspect) < 1e-4 * a.aspect;
}

sc_picture *sc_picture_create(sc_raster raster, sc_error *error)
{
    if (!sc_raster_check(raster, error))
        return NULL;
    sc_picture *picture = sc_allocate(1, sizeof *picture, error);
    if (!picture)
        return NULL;
    picture->raster = raster;
    picture->pixels = sc_allocate(sc_raster_pixels(raster), sizeof(sc_pixel), error);
    if (!picture->pixels) {
        free(picture);
        return NULL;
    }
    sc_picture_clear(picture);
    return picture;
}

void sc_picture_destroy(sc_picture *picture)
{
    if (picture)
        free(picture->pixels);
    free(picture);
}

void sc_picture_clear(sc_picture *picture)
{
    sc_pixels_fill(picture->pixels, sc_raster_pixels(picture->raster), (sc_pixel){.a = 255});
}

static SC_MULTIVERSION(void, fill_words, (sc_pixel_word * words, size_t count, uint32_t word),
                       (words, count, word))
{
    for (size_t i = 0; i < count; i++)
        words[i] = word;
}

void sc_pixels_fill(sc_pixel *pixels, size_t count, sc_pixel colour)
{
    uint32_t word;
    memcpy(&word, &colour, sizeof word);
    fill_words((sc_pixel_word *)pixels, count, word);
}
