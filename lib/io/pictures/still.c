// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/still.h"

#include "base/choice.h"
#include "io/ffmpeg.h"
#include "io/pictures/exif.h"
#include "io/pictures/jpeg_reader.h"
#include "io/pictures/png_reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef bool decoder(FILE *file, sc_decoded *decoded, sc_error *error);

typedef struct {
    size_t offset;
    const char *magic;
    decoder *decode;                                      ///< NULL for those that go through ffmpeg
    int (*orientation)(const uint8_t *file, size_t size); ///< where not every ffmpeg heeds it
} still_format;

static const still_format formats[] = {
    {0, "\x89PNG", .decode = sc_png_read},
    {0, "\xFF\xD8\xFF", .decode = sc_jpeg_read},
    {8, "WEBP", .orientation = sc_webp_orientation},
    {0, "II*", .orientation = sc_exif_orientation},
    {0, "MM", .orientation = sc_exif_orientation},
    {0, .magic = "BM"},
    {0, .magic = "GIF8"},
    {4, .magic = "ftypavif"},
    {4, .magic = "ftypheic"},
    {0, .magic = "P4"},
    {0, .magic = "P5"},
    {0, .magic = "P6"},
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

static int orientation_in(const still_format *format, sc_input *input)
{
    const int descriptor = sc_input_rewind(input, NULL);
    const off_t size = descriptor < 0 ? 0 : lseek(descriptor, 0, SEEK_END);
    void *file =
        size > 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, descriptor, 0) : MAP_FAILED;
    if (file == MAP_FAILED)
        return 1;
    const int orientation = format->orientation(file, (size_t)size);
    munmap(file, (size_t)size);
    return orientation;
}

/// `orientation` is 0 to leave it to the decoder.
static sc_picture *read_with(decoder *decode, sc_input *input, int orientation, sc_error *error)
{
    const int descriptor = sc_input_rewind(input, error);
    if (descriptor < 0)
        return NULL;
    FILE *file = fdopen(dup(descriptor), "rb");
    sc_decoded decoded = {0};
    sc_picture *picture = NULL;
    sc_error cause;
    if (file ? decode(file, &decoded, &cause) : sc_fail(&cause, "%s", strerror(errno))) {
        decoded.orientation = orientation ? orientation : decoded.orientation;
        picture = sc_decoded_upright(&decoded, &cause);
    }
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
        return read_with(format->decode, input, 0, error);
    const int orientation = format && format->orientation ? orientation_in(format, input) : 0;
    sc_ffmpeg *ffmpeg =
        sc_ffmpeg_start(input, orientation ? SC_FFMPEG_STORED_STILL : SC_FFMPEG_STILL, error);
    sc_picture *picture =
        ffmpeg ? read_with(sc_png_read, sc_ffmpeg_output(ffmpeg), orientation, error) : NULL;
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
