// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pages/teletext_file.h"

#include "base/choice.h"
#include "io/input.h"
#include "io/output.h"
#include "io/pages/intel_hex.h"
#include "io/pages/teletext_text.h"
#include "io/path.h"

#include <stdlib.h>
#include <string.h>

typedef enum { UNKNOWN, PLAIN, TTI, HEX, BINARY } format;

static const struct {
    const char *ending;
    format format;
} endings[] = {{".txt", PLAIN}, {".tti", TTI},    {".ttix", TTI},  {".hex", HEX},
               {".ihx", HEX},   {".bin", BINARY}, {".rom", BINARY}};

static format format_by_name(const char *name)
{
    for (size_t i = 0; i < SC_COUNT(endings); i++)
        if (sc_path_ends_with(name, endings[i].ending))
            return endings[i].format;
    return UNKNOWN;
}

static format format_of(const char *name, const uint8_t *bytes, size_t size,
                        const sc_text_lines *lines)
{
    if (sc_hex_recognise(lines))
        return HEX;
    if (sc_tti_recognise(lines))
        return TTI;
    if (format_by_name(name) != UNKNOWN)
        return format_by_name(name);
    // A page of plain text has fewer bytes than the smallest chip, unless it is in UTF-16.
    return sc_eprom_is_chip_size(size) && !sc_has_byte_order_mark(bytes, size) ? BINARY : PLAIN;
}

static bool parse_hex(const sc_text_lines *lines, sc_eprom *eprom, sc_error *error)
{
    memset(eprom->bytes, SC_EPROM_ERASED, sizeof eprom->bytes);
    return sc_hex_parse(lines, eprom->bytes, sizeof eprom->bytes, &eprom->size, error);
}

static bool parse_binary(const uint8_t *bytes, size_t size, sc_eprom *eprom, sc_error *error)
{
    // The hardware never shows the last row, so an image may end with the one before it.
    const size_t least = (SC_TELETEXT_ROWS - 2) * SC_EPROM_ROW_BYTES + SC_TELETEXT_COLUMNS;
    if (size < least || size > sizeof eprom->bytes)
        return sc_fail(error, "it has %zu bytes; an EPROM image with 64-byte rows has %zu to %zu",
                       size, least, sizeof eprom->bytes);
    memset(eprom->bytes, SC_EPROM_ERASED, sizeof eprom->bytes);
    memcpy(eprom->bytes, bytes, size);
    eprom->size = size;
    return true;
}

static bool parse_pages(format kind, const uint8_t *bytes, size_t size, const sc_text_lines *lines,
                        sc_teletext_carousel *carousel, sc_error *error)
{
    sc_eprom eprom;
    switch (kind) {
    case TTI:
        return sc_tti_parse(lines, carousel, error);
    case HEX:
        return parse_hex(lines, &eprom, error) && sc_eprom_pages(&eprom, carousel, error);
    case BINARY:
        return parse_binary(bytes, size, &eprom, error) && sc_eprom_pages(&eprom, carousel, error);
    default:
        return sc_teletext_parse_plain(lines, carousel, error);
    }
}

static bool blame(const char *name, const sc_error *cause, sc_error *error)
{
    return sc_fail(error, "%s: %s", name, cause->text);
}

static sc_text_lines *lines_of(const uint8_t *bytes, size_t size, sc_error *error)
{
    if (size <= SC_TELETEXT_MAX_FILE_BYTES)
        return sc_text_lines_create(bytes, size, error);
    sc_fail(error, "it is too large for teletext pages; the most is %d bytes",
            SC_TELETEXT_MAX_FILE_BYTES);
    return NULL;
}

static sc_teletext_carousel *parse(const char *name, format kind, const uint8_t *bytes, size_t size,
                                   sc_error *error)
{
    sc_error cause;
    sc_text_lines *lines = lines_of(bytes, size, &cause);
    sc_teletext_carousel *carousel = lines ? sc_allocate(1, sizeof *carousel, &cause) : NULL;
    if (!carousel || !parse_pages(kind == UNKNOWN ? format_of(name, bytes, size, lines) : kind,
                                  bytes, size, lines, carousel, &cause)) {
        blame(name, &cause, error);
        free(carousel);
        carousel = NULL;
    }
    sc_text_lines_destroy(lines);
    return carousel;
}

sc_teletext_carousel *sc_teletext_parse(const char *name, const uint8_t *bytes, size_t size,
                                        sc_error *error)
{
    return parse(name, UNKNOWN, bytes, size, error);
}

sc_teletext_carousel *sc_teletext_from_text(const char *text, sc_error *error)
{
    return parse("the teletext page", PLAIN, (const uint8_t *)text, strlen(text), error);
}

/// Reads one byte past the limit at most, so a file of any size is refused at once.
static uint8_t *load(const char *path, size_t *size, sc_error *error)
{
    sc_input *input = sc_input_open(path, error);
    uint8_t *bytes = input ? sc_allocate(SC_TELETEXT_MAX_FILE_BYTES + 1, 1, error) : NULL;
    if (bytes) {
        *size = sc_input_read(input, bytes, SC_TELETEXT_MAX_FILE_BYTES + 1);
        if (sc_input_failed(input, error)) {
            free(bytes);
            bytes = NULL;
        }
    }
    sc_input_close(input);
    return bytes;
}

sc_teletext_carousel *sc_teletext_read(const char *path, sc_error *error)
{
    size_t size = 0;
    uint8_t *bytes = load(path, &size, error);
    sc_teletext_carousel *carousel = bytes ? sc_teletext_parse(path, bytes, size, error) : NULL;
    free(bytes);
    return carousel;
}

bool sc_teletext_warning(const char *name, const sc_teletext_carousel *pages, sc_error *warning)
{
    if (pages->long_rows == 1)
        sc_fail(warning,
                "%s: line %d is longer than a teletext row; its first %d characters are used", name,
                pages->first_long_line, SC_TELETEXT_COLUMNS);
    else if (pages->long_rows > 1)
        sc_fail(warning,
                "%s: line %d and %d more are longer than a teletext row; the first %d characters "
                "of each are used",
                name, pages->first_long_line, pages->long_rows - 1, SC_TELETEXT_COLUMNS);
    return pages->long_rows > 0;
}

bool sc_eprom_read(const char *path, sc_eprom *eprom, sc_error *error)
{
    size_t size = 0;
    uint8_t *bytes = load(path, &size, error);
    if (!bytes)
        return false;
    sc_error cause;
    sc_text_lines *lines = lines_of(bytes, size, &cause);
    const bool read = lines && (format_of(path, bytes, size, lines) == HEX
                                    ? parse_hex(lines, eprom, &cause)
                                    : parse_binary(bytes, size, eprom, &cause));
    sc_text_lines_destroy(lines);
    free(bytes);
    return read || blame(path, &cause, error);
}

bool sc_eprom_write(const sc_eprom *eprom, const char *path, const char *form, sc_error *error)
{
    static const char *const forms[] = {"binary", "hex"};
    const int hex = form ? SC_CHOOSE("format", form, forms, error) : format_by_name(path) == HEX;
    sc_output *output = hex < 0 ? NULL : sc_output_open(path, error);
    const bool written = output &&
                         (hex ? sc_hex_write(eprom->bytes, eprom->size, output, error)
                              : sc_output_write(output, eprom->bytes, eprom->size, error)) &&
                         sc_output_publish(output, error);
    sc_output_close(output);
    return written;
}
