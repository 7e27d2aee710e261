// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/jpeg_writer.h"

#include "io/pictures/notes.h"

#include <math.h>
#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

/// Its errors are some 40 dB down, under the noise of any picture off the air.
enum { QUALITY = 95 };

typedef struct {
    struct jpeg_compress_struct jpeg;
    struct jpeg_error_mgr faults;
    struct jpeg_destination_mgr destination;
    jmp_buf escape;
    sc_output *output;
    sc_error *error;
    JOCTET bytes[1 << 14];
} writer;

static void give_up(j_common_ptr jpeg)
{
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    sc_fail(((writer *)jpeg)->error, "cannot make a JPEG: %s", message);
    longjmp(((writer *)jpeg)->escape, 1);
}

static void start_buffer(j_compress_ptr jpeg)
{
    writer *to = (writer *)jpeg;
    to->destination.next_output_byte = to->bytes;
    to->destination.free_in_buffer = sizeof to->bytes;
}

static void write_bytes(writer *to, size_t size)
{
    if (!sc_output_write(to->output, to->bytes, size, to->error))
        longjmp(to->escape, 1);
    start_buffer(&to->jpeg);
}

static boolean write_full_buffer(j_compress_ptr jpeg)
{
    write_bytes((writer *)jpeg, sizeof((writer *)jpeg)->bytes);
    return TRUE;
}

static void write_rest(j_compress_ptr jpeg)
{
    write_bytes((writer *)jpeg, sizeof((writer *)jpeg)->bytes - jpeg->dest->free_in_buffer);
}

static void describe(j_compress_ptr jpeg, const sc_report *report, time_t when)
{
    sc_note notes[SC_MOST_NOTES];
    const int count = sc_notes_of(report, when, notes);
    for (int i = 0; i < count; i++) {
        char comment[sizeof notes[i].text + 32];
        const int length =
            snprintf(comment, sizeof comment, "%.20s: %s", notes[i].key, notes[i].text);
        jpeg_write_marker(jpeg, JPEG_COM, (const JOCTET *)comment, (unsigned)length);
    }
}

static void encode(writer *to, const sc_run *whole, time_t when)
{
    j_compress_ptr jpeg = &to->jpeg;
    const sc_raster raster = whole->raster;
    jpeg_create_compress(jpeg);
    jpeg->dest = &to->destination;
    jpeg->image_width = (JDIMENSION)raster.width;
    jpeg->image_height = (JDIMENSION)raster.height;
    jpeg->input_components = sizeof(sc_pixel);
    jpeg->in_color_space = JCS_EXT_RGBX;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, QUALITY, TRUE);
    // The pictures are small, and coloured lettering would not survive halved chroma.
    jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1;
    const double pixel_aspect = raster.aspect * raster.height / raster.width;
    if (fabs(pixel_aspect - 1) > 1e-3) {
        jpeg->X_density = 3000;
        jpeg->Y_density = (UINT16)fmin(fmax(round(3000 * pixel_aspect), 1), UINT16_MAX);
    }
    jpeg_start_compress(jpeg, TRUE);
    describe(jpeg, &whole->report, when);
    for (int y = 0; y < raster.height; y++) {
        JSAMPROW row = (JSAMPROW)(whole->pixels + (size_t)y * (size_t)raster.width);
        jpeg_write_scanlines(jpeg, &row, 1);
    }
    jpeg_finish_compress(jpeg);
}

static bool try_to_encode(writer *to, const sc_run *whole, time_t when)
{
    if (setjmp(to->escape))
        return false;
    encode(to, whole, when);
    return true;
}

bool sc_jpeg_write(sc_output *output, const sc_run *whole, time_t when, sc_error *error)
{
    writer to = {.destination = {.init_destination = start_buffer,
                                 .empty_output_buffer = write_full_buffer,
                                 .term_destination = write_rest},
                 .output = output,
                 .error = error};
    to.jpeg.err = jpeg_std_error(&to.faults);
    to.faults.error_exit = give_up;
    const bool done = try_to_encode(&to, whole, when);
    jpeg_destroy_compress(&to.jpeg);
    return done;
}
