// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/still.h"

#include "base/choice.h"
#include "io/ffmpeg.h"
#include "io/pictures/jpeg_reader.h"
#include "io/pictures/png_reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef bool decoder(FILE *file, sc_decoded *decoded, sc_error *error);

typedef struct {
    size_t offset;
    const char *magic;
    decoder *decode; ///< NULL for those that go through ffmpeg
} still_format;

static const still_format formats[] = {
    {0, "\x89PNG", sc_png_read},
    {0, "\xFF\xD8\xFF", sc_jpeg_read},
    {0, "BM", NULL},
    {8, "WEBP", NULL},
    {0, "GIF8", NULL},
    {0, "II*", NULL},
    {0, "MM", NULL},
    {4, "ftypavif", NULL},
    {4, "ftypheic", NULL},
    {0, "P4", NULL},
    {0, "P5", NULL},
    {0, "P6", NULL},
};

static const still_format *format_of(const sc_input *input)
{
    for (size_t i = 0; i < SC_COUNT(formats); i++)
        if (sc_input_has(input, formats[i].offset, formats[i].magic))
            return &formats[i];
    return NULL;
}

bool sc_still_recognised(const sc_input *input)
{
    return format_of(input) != NULL;
}

static sc_picture *read_with(decoder *decode, sc_input *input, sc_error *error)
{
    const int descriptor = sc_input_rewind(input, error);
    if (descriptor < 0)
        return NULL;
    FILE *file = fdopen(dup(descriptor), "rb");
    sc_decoded decoded = {0};
    sc_picture *picture = NULL;
    sc_error cause;
    if (file ? decode(file, &decoded, &cause) : sc_fail(&cause, "%s", strerror(errno)))
        picture = sc_decoded_upright(&decoded, &cause);
    if (!picture)
        sc_fail(error, "cannot read %s: %s", sc_input_name(input), cause.text);
    free(decoded.picture.pixels);
    if (file)
        fclose(file);
    return picture;
}

sc_picture *sc_still_read(sc_input *input, sc_error *error)
{
    const still_format *format = format_of(input);
    if (format && format->decode)
        return read_with(format->decode, input, error);
    sc_ffmpeg *ffmpeg = sc_ffmpeg_start(input, SC_FFMPEG_STILL, error);
    sc_picture *picture = ffmpeg ? read_with(sc_png_read, sc_ffmpeg_output(ffmpeg), error) : NULL;
    sc_ffmpeg_destroy(ffmpeg);
    return picture;
}

sc_picture *sc_still_load(const char *path, sc_error *error)
{
    sc_input *input = sc_input_open(path, error);
    sc_picture *picture = input ? sc_still_read(input, error) : NULL;
    sc_input_close(input);
    return picture;
}
