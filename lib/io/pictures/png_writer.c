// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/png_writer.h"

#include "io/pictures/notes.h"

#include <math.h>
#include <png.h>
#include <zlib.h>

typedef struct {
    sc_output *output;
    sc_error *error;
} destination;

static void give_up(png_structp png, png_const_charp message)
{
    sc_fail(png_get_error_ptr(png), "cannot make a PNG: %s", message);
    png_longjmp(png, 1);
}

static void write_bytes(png_structp png, png_bytep bytes, size_t size)
{
    const destination *to = png_get_io_ptr(png);
    if (!sc_output_write(to->output, bytes, size, to->error))
        png_longjmp(png, 1);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static void describe(png_structp png, png_infop info, const sc_report *report, time_t when)
{
    sc_note notes[SC_MOST_NOTES];
    const int count = sc_notes_of(report, when, notes);
    for (int i = 0; i < count; i++) {
        const png_text chunk = {.compression = PNG_TEXT_COMPRESSION_NONE,
                                .key = (char *)notes[i].key,
                                .text = notes[i].text};
        png_set_text(png, info, &chunk, 1);
    }
}

static void encode(png_structp png, png_infop info, const sc_run *whole, time_t when)
{
    const sc_raster raster = whole->raster;
    png_set_IHDR(png, info, raster.width, raster.height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    const double pixel_aspect = raster.aspect * raster.height / raster.width;
    if (fabs(pixel_aspect - 1) > 1e-3)
        png_set_pHYs(png, info, 30000, (png_uint_32)fmin(round(30000 * pixel_aspect), INT32_MAX),
                     PNG_RESOLUTION_UNKNOWN);
    describe(png, info, &whole->report, when);
    // A received picture never repeats itself exactly, so a search for matches gains nothing.
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_PAETH);
    png_set_compression_strategy(png, Z_RLE);
    png_write_info(png, info);
    png_set_filler(png, 0, PNG_FILLER_AFTER);
    for (int row = 0; row < raster.height; row++)
        png_write_row(png, (png_const_bytep)(whole->pixels + (size_t)row * raster.width));
    png_write_end(png, NULL);
}

static bool try_to_encode(png_structp png, png_infop info, const sc_run *whole, time_t when)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    encode(png, info, whole, when);
    return true;
}

bool sc_png_write(sc_output *output, const sc_run *whole, time_t when, sc_error *error)
{
    destination to = {output, error};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, give_up, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &to, write_bytes, flush_nothing);
    const bool done =
        info ? try_to_encode(png, info, whole, when) : sc_fail(error, "out of memory");
    png_destroy_write_struct(&png, &info);
    return done;
}
