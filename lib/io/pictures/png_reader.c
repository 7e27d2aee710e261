// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/png_reader.h"

#include "io/pictures/exif.h"

#include <png.h>

static void give_up(png_structp png, png_const_charp message)
{
    sc_fail(png_get_error_ptr(png), "it is a damaged or incomplete PNG (%s)", message);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void premultiply(sc_pixel *pixels, size_t count)
{
    for (sc_pixel *pixel = pixels; pixel < pixels + count; pixel++) {
        pixel->r = (uint8_t)((pixel->r * pixel->a + 127) / 255);
        pixel->g = (uint8_t)((pixel->g * pixel->a + 127) / 255);
        pixel->b = (uint8_t)((pixel->b * pixel->a + 127) / 255);
    }
}

static sc_raster raster_of(png_structp png, png_infop info)
{
    const int width = (int)png_get_image_width(png, info);
    const int height = (int)png_get_image_height(png, info);
    const double tall = png_get_pixel_aspect_ratio(png, info); // rows a metre over columns a metre
    return (sc_raster){width, height, (tall > 0.05 && tall < 20 ? tall : 1) * width / height};
}

static bool decode(png_structp png, png_infop info, sc_decoded *decoded, sc_error *error)
{
    png_read_info(png, info);
    if (!sc_decoded_check_size(png_get_image_width(png, info), png_get_image_height(png, info),
                               error))
        return false;
    const bool transparent = (png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA) ||
                             png_get_valid(png, info, PNG_INFO_tRNS);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    sc_picture *picture = &decoded->picture;
    picture->raster = raster_of(png, info);
    picture->pixels = sc_allocate(sc_raster_pixels(picture->raster), sizeof(sc_pixel), error);
    if (!picture->pixels)
        return false;
    for (int pass = 0; pass < passes; pass++)
        for (int row = 0; row < picture->raster.height; row++)
            png_read_row(png, (png_bytep)sc_picture_row(picture, row), NULL);
    if (transparent)
        premultiply(picture->pixels, sc_raster_pixels(picture->raster));

    return true;
}

/// The eXIf chunk may come after the picture, where damage loses nothing else.
static void read_trailer(png_structp png, png_infop info)
{
    if (!setjmp(png_jmpbuf(png)))
        png_read_end(png, info);
}

static int orientation_of(png_structp png, png_infop info)
{
    png_bytep exif = NULL;
    png_uint_32 exif_size = 0;
    if (!png_get_valid(png, info, PNG_INFO_eXIf))
        read_trailer(png, info);
    png_get_eXIf_1(png, info, &exif_size, &exif);
    return sc_exif_orientation(exif, exif_size);
}

static bool try_to_decode(png_structp png, png_infop info, sc_decoded *decoded, sc_error *error)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    return decode(png, info, decoded, error);
}

bool sc_png_read(FILE *file, sc_decoded *decoded, sc_error *error)
{
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, give_up, ignore_warning);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); // ours are lower, and explained
    const bool done =
        info ? try_to_decode(png, info, decoded, error) : sc_fail(error, "out of memory");
    if (done)
        decoded->orientation = orientation_of(png, info);
    png_destroy_read_struct(&png, &info, NULL);
    return done;
}
