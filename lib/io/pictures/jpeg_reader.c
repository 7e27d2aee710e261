// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/jpeg_reader.h"

#include "base/number.h"
#include "io/pictures/exif.h"

#include <jpeglib.h>

#include <jerror.h>
#include <setjmp.h>
#include <string.h>

typedef struct {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
    sc_error *error;
} fault_handler;

static void give_up(j_common_ptr jpeg)
{
    fault_handler *handler = (fault_handler *)jpeg->err;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    sc_fail(handler->error, "it is a damaged or incomplete JPEG (%s)", message);
    longjmp(handler->escape, 1);
}

/// libjpeg only warns of lost data, and paints it grey. Its other warnings are harmless.
static void weigh_warning(j_common_ptr jpeg, int level)
{
    const int code = jpeg->err->msg_code;
    if (level < 0 &&
        (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
        give_up(jpeg);
}

static int orientation_of(const struct jpeg_decompress_struct *jpeg)
{
    static const char label[6] = "Exif\0";
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
        if (marker->data_length > sizeof label && memcmp(marker->data, label, sizeof label) == 0)
            return sc_exif_orientation(marker->data + sizeof label,
                                       marker->data_length - sizeof label);
    return 1;
}

/// Adobe's programs, which make nearly all CMYK files, store the inks inverted.
static void inks_to_light(sc_pixel *row, int width, bool inverted)
{
    const int flip = inverted ? 0 : 255;
    for (sc_pixel *pixel = row; pixel < row + width; pixel++) {
        const int paper = pixel->a ^ flip;
        *pixel = (sc_pixel){(uint8_t)((pixel->r ^ flip) * paper / 255),
                            (uint8_t)((pixel->g ^ flip) * paper / 255),
                            (uint8_t)((pixel->b ^ flip) * paper / 255), 255};
    }
}

/// With no unit, JFIF's densities are there only to give the pixel's shape.
static double pixel_aspect(const struct jpeg_decompress_struct *jpeg)
{
    const double ratio = jpeg->X_density ? (double)jpeg->Y_density / jpeg->X_density : 1;
    return jpeg->density_unit == 0 && ratio > 0.05 && ratio < 20 ? ratio : 1;
}

static bool decode(struct jpeg_decompress_struct *jpeg, FILE *file, sc_decoded *decoded,
                   sc_error *error)
{
    jpeg_create_decompress(jpeg);
    jpeg_stdio_src(jpeg, file);
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xFFFF);
    jpeg_read_header(jpeg, TRUE);
    if (!sc_decoded_check_size(jpeg->image_width, jpeg->image_height, error))
        return false;
    decoded->orientation = orientation_of(jpeg);
    const bool inks = jpeg->num_components == 4;
    jpeg->out_color_space = inks ? JCS_CMYK : JCS_EXT_RGBA;
    // libjpeg can halve a picture as it decodes, far faster than it could be scaled afterwards.
    while (sc_max((int)jpeg->image_width, (int)jpeg->image_height) >
           SC_MAX_SIDE * (int)jpeg->scale_denom)
        jpeg->scale_denom *= 2;
    jpeg_start_decompress(jpeg);

    sc_picture *picture = &decoded->picture;
    picture->raster = (sc_raster){(int)jpeg->output_width, (int)jpeg->output_height,
                                  pixel_aspect(jpeg) * jpeg->output_width / jpeg->output_height};
    picture->pixels = sc_allocate(sc_raster_pixels(picture->raster), sizeof(sc_pixel), error);
    for (int y = 0; picture->pixels && y < picture->raster.height; y++) {
        JSAMPROW row = (JSAMPROW)sc_picture_row(picture, y);
        jpeg_read_scanlines(jpeg, &row, 1);
        if (inks)
            inks_to_light(sc_picture_row(picture, y), picture->raster.width,
                          jpeg->saw_Adobe_marker);
    }
    return picture->pixels != NULL;
}

static bool try_to_decode(struct jpeg_decompress_struct *jpeg, FILE *file, sc_decoded *decoded,
                          fault_handler *handler)
{
    if (setjmp(handler->escape))
        return false;
    return decode(jpeg, file, decoded, handler->error);
}

bool sc_jpeg_read(FILE *file, sc_decoded *decoded, sc_error *error)
{
    fault_handler handler = {.error = error};
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&handler.manager)};
    handler.manager.error_exit = give_up;
    handler.manager.emit_message = weigh_warning;
    const bool done = try_to_decode(&jpeg, file, decoded, &handler);
    jpeg_destroy_decompress(&jpeg);
    return done;
}
