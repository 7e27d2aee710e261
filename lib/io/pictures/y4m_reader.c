// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/y4m_reader.h"

#include "base/choice.h"
#include "base/number.h"
#include "io/pictures/bt709.h"
#include "picture/ycbcr.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = 1024 };

typedef struct {
    const char *name;
    bool half_width, half_height, grey;
} chroma_layout;

static const chroma_layout layouts[] = {
    {"420jpeg", true, true, false},  {"420mpeg2", true, true, false},
    {"420paldv", true, true, false}, {"420", true, true, false},
    {"422", true, false, false},     {"444", false, false, false},
    {"mono", false, false, true},
};

struct sc_y4m_reader {
    sc_input *input;
    chroma_layout layout;
    bool full_range, bt709;
    char scan; ///< t or b for the field that comes first, m if each frame says, or else neither
    double frame_rate_hz;
    uint64_t frames;
    size_t chroma_width, chroma_bytes; ///< of one plane
    uint8_t *planes;
    sc_picture *picture;
};

bool sc_y4m_recognised(const sc_input *input)
{
    return sc_input_has(input, 0, "YUV4MPEG2");
}

static sc_read read_line(sc_input *input, char *line)
{
    for (int length = 0; length < LONGEST_LINE; length++) {
        if (sc_input_read(input, &line[length], 1) == 0)
            return SC_READ_END;
        if (line[length] == '\n') {
            line[length] = '\0';
            return SC_READ_OK;
        }
    }
    return SC_READ_FAILED;
}

/// "n:d", or 0 if that is not a positive number; the format writes 0:0 for "unknown".
static double ratio(const char *text)
{
    char *colon;
    const long above = strtol(text, &colon, 10);
    const long below = *colon == ':' ? strtol(colon + 1, NULL, 10) : 0;
    return above > 0 && below > 0 ? (double)above / (double)below : 0;
}

static int side(const char *text)
{
    const long value = strtol(text, NULL, 10);
    return value < 0 ? 0 : value > INT32_MAX ? INT32_MAX : (int)value;
}

static double shape_of(sc_raster raster, double pixel_aspect)
{
    const bool television = raster.width == 720 && (raster.height == 576 || raster.height == 480);
    if (pixel_aspect == 0 && television)
        return 4.0 / 3;
    return raster.height ? (pixel_aspect > 0 ? pixel_aspect : 1) * raster.width / raster.height : 1;
}

/// What we write is BT.601 at any size. It says so now, and from release 1 it is known by its end.
static bool is_our_header(const char *line)
{
    const char *end = strstr(line, " C444 XCOLORRANGE=LIMITED");
    return strstr(line, " XCOLORMATRIX=BT601") ||
           (strstr(line, " I? A") && end && strcmp(end, " C444 XCOLORRANGE=LIMITED") == 0);
}

static bool read_header(sc_y4m_reader *reader, bool *other_layout, sc_error *error)
{
    char line[LONGEST_LINE], *rest;
    if (!sc_y4m_recognised(reader->input) || read_line(reader->input, line) != SC_READ_OK)
        return sc_fail(error, "its Y4M header is damaged");
    const bool ours = is_our_header(line);
    sc_raster raster = {0};
    double pixel_aspect = 0;
    const char *layout = layouts[0].name;
    for (char *word = strtok_r(line, " \t\r", &rest); word; word = strtok_r(NULL, " \t\r", &rest)) {
        if (word[0] == 'W')
            raster.width = side(word + 1);
        else if (word[0] == 'H')
            raster.height = side(word + 1);
        else if (word[0] == 'F')
            reader->frame_rate_hz = ratio(word + 1);
        else if (word[0] == 'A')
            pixel_aspect = ratio(word + 1);
        else if (word[0] == 'I')
            reader->scan = word[1];
        else if (word[0] == 'C')
            layout = word + 1;
        else if (strcmp(word, "XCOLORRANGE=FULL") == 0)
            reader->full_range = true;
    }
    reader->bt709 = !ours && sc_is_high_definition(raster.width, raster.height);
    raster.aspect = shape_of(raster, pixel_aspect);
    if (reader->frame_rate_hz == 0)
        reader->frame_rate_hz = 25;
    if (!sc_raster_check(raster, error) || !sc_frame_rate_check(reader->frame_rate_hz, error))
        return false;
    const int index = SC_CHOOSE("Y4M colour layout", layout, layouts, error);
    if (other_layout)
        *other_layout = index < 0;
    if (index < 0)
        return false;
    reader->layout = layouts[index];
    reader->picture = sc_picture_create(raster, error);
    return reader->picture != NULL;
}

static bool allocate_planes(sc_y4m_reader *reader, sc_error *error)
{
    const sc_raster raster = reader->picture->raster;
    const size_t chroma_height =
        reader->layout.half_height ? (raster.height + 1) / 2 : raster.height;
    reader->chroma_width = reader->layout.half_width ? (raster.width + 1) / 2 : raster.width;
    reader->chroma_bytes = reader->chroma_width * chroma_height;
    reader->planes = sc_allocate(sc_raster_pixels(raster) + 2 * reader->chroma_bytes, 1, error);
    if (reader->planes) // monochrome never overwrites this
        memset(reader->planes + sc_raster_pixels(raster), 128, 2 * reader->chroma_bytes);
    return reader->planes != NULL;
}

sc_y4m_reader *sc_y4m_reader_create(sc_input *input, bool *other_layout, sc_error *error)
{
    sc_y4m_reader *reader = sc_allocate(1, sizeof *reader, error);
    if (!reader)
        return NULL;
    reader->input = input;
    sc_error cause;
    if (read_header(reader, other_layout, &cause) && allocate_planes(reader, &cause))
        return reader;
    sc_fail(error, "cannot read %s: %s", sc_input_name(input), cause.text);
    sc_y4m_reader_destroy(reader);
    return NULL;
}

void sc_y4m_reader_destroy(sc_y4m_reader *reader)
{
    if (!reader)
        return;
    sc_picture_destroy(reader->picture);
    free(reader->planes);
    free(reader);
}

void sc_y4m_reader_set_bt709(sc_y4m_reader *reader, bool bt709)
{
    reader->bt709 = bt709;
}

/// Of an interlaced frame, the rows of chroma belong to the two fields in turn.
static int chroma_row(const sc_y4m_reader *reader, int row, bool interlaced)
{
    if (!reader->layout.half_height)
        return row;
    const int last = (reader->picture->raster.height - 1) / 2, own = row / 4 * 2 + row % 2;
    return !interlaced ? row / 2 : own > last ? sc_max(own - 2, 0) : own;
}

/// Moving a picture up by a row makes its bottom field the top one.
static void convert(sc_y4m_reader *reader, char scan)
{
    const sc_raster raster = reader->picture->raster;
    for (int y = 0; y < raster.height; y++) {
        const int row = scan != 'b' ? y : y + 1 < raster.height ? y + 1 : sc_max(y - 1, 0);
        const uint8_t *cb = reader->planes + sc_raster_pixels(raster) +
                            reader->chroma_width * chroma_row(reader, row, scan != 'p');
        (reader->bt709 ? sc_bt709_to_pixels : sc_ycbcr_to_pixels)(
            reader->planes + (size_t)row * raster.width, cb, cb + reader->chroma_bytes,
            reader->layout.half_width, reader->full_range, raster.width,
            sc_picture_row(reader->picture, y));
    }
}

/// t, b or p. A frame of a mixed stream has "Ixyz": the field shown first, and whether the two were
/// taken at different times.
static char scan_of(const sc_y4m_reader *reader, const char *marker)
{
    const char *own = reader->scan == 'm' ? strstr(marker, " I") : NULL;
    const int scan = !own                      ? reader->scan
                     : own[2] && own[3] == 'i' ? tolower((unsigned char)own[2])
                                               : 'p';
    return (char)(scan == 't' || scan == 'b' ? scan : 'p');
}

sc_read sc_y4m_reader_read(sc_y4m_reader *reader, sc_run *frame, sc_error *error)
{
    char line[LONGEST_LINE];
    const sc_read marker = read_line(reader->input, line);
    if (marker == SC_READ_FAILED || (marker == SC_READ_OK && strncmp(line, "FRAME", 5) != 0)) {
        sc_fail(error, "%s is damaged at frame %llu", sc_input_name(reader->input),
                (unsigned long long)reader->frames + 1);
        return SC_READ_FAILED;
    }
    const size_t size = sc_raster_pixels(reader->picture->raster) +
                        (reader->layout.grey ? 0 : 2 * reader->chroma_bytes);
    if (marker == SC_READ_END || sc_input_read(reader->input, reader->planes, size) < size)
        return sc_input_failed(reader->input, error) ? SC_READ_FAILED : SC_READ_END;
    const char scan = scan_of(reader, line);
    convert(reader, scan);
    *frame = sc_run_of_frame(reader->picture, reader->frames++, reader->frame_rate_hz);
    frame->interlaced = scan != 'p';
    return SC_READ_OK;
}
