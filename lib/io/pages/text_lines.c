// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pages/text_lines.h"

#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>

static const char utf8_mark[] = "\xEF\xBB\xBF", little_mark[] = "\xFF\xFE", big_mark[] = "\xFE\xFF";
static const char dos_end_of_file = 0x1A;

struct sc_text_lines {
    const char *start, *end;
    char text[];
};

static bool starts_with(const void *bytes, size_t size, const char *mark)
{
    return size >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

bool sc_has_byte_order_mark(const uint8_t *bytes, size_t size)
{
    return starts_with(bytes, size, utf8_mark) || starts_with(bytes, size, little_mark) ||
           starts_with(bytes, size, big_mark);
}

static uint32_t utf16_unit(const uint8_t *bytes, bool little_endian)
{
    return bytes[little_endian] << 8 | bytes[!little_endian];
}

/// Returns the length. Half of a surrogate pair comes out as bytes that are not UTF-8.
static size_t from_utf16(const uint8_t *bytes, size_t size, char *text)
{
    const uint32_t high_surrogate = 0xD800, low_surrogate = 0xDC00, surrogates = 0x400;
    const bool little_endian = starts_with(bytes, size, little_mark);
    size_t length = 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        uint32_t character = utf16_unit(bytes + i, little_endian);
        const uint32_t next = i + 3 < size ? utf16_unit(bytes + i + 2, little_endian) : 0;
        const uint32_t high = character - high_surrogate, low = next - low_surrogate;
        if (high < surrogates && low < surrogates) {
            character = 0x10000 + high * surrogates + low;
            i += 2;
        }
        length += sc_utf8_put(character, text + length);
    }
    return length;
}

sc_text_lines *sc_text_lines_create(const uint8_t *bytes, size_t size, sc_error *error)
{
    // Two bytes of UTF-16 may become three of UTF-8.
    sc_text_lines *lines = sc_allocate(1, sizeof *lines + size * 3 / 2 + 1, error);
    if (!lines)
        return NULL;
    if (starts_with(bytes, size, little_mark) || starts_with(bytes, size, big_mark))
        size = from_utf16(bytes, size, lines->text);
    else if (size > 0)
        memcpy(lines->text, bytes, size);
    if (size > 0 && lines->text[size - 1] == dos_end_of_file)
        lines->text[--size] = '\0';
    lines->start = lines->text;
    lines->end = lines->text + size;
    while (starts_with(lines->start, lines->end - lines->start, utf8_mark))
        lines->start += strlen(utf8_mark);
    return lines;
}

void sc_text_lines_destroy(sc_text_lines *lines)
{
    free(lines);
}

/// CR LF is one end, and so is the CR CR LF that comes of converting it twice.
static const char *after_line_end(const char *end)
{
    const size_t returns = strspn(end, "\r");
    return returns <= 2 && end[returns] == '\n' ? end + returns + 1 : end + 1;
}

bool sc_text_lines_next(const sc_text_lines *lines, sc_text_line *line)
{
    const char *start = line->number ? after_line_end(line->end) : lines->start, *end = start;
    if (start >= lines->end)
        return false;
    while (end < lines->end && *end != '\n' && *end != '\r')
        end++;
    *line = (sc_text_line){start, end, line->number + 1};
    return true;
}

sc_text_line sc_text_line_trimmed(sc_text_line line)
{
    while (line.start < line.end && (*line.start == ' ' || *line.start == '\t'))
        line.start++;
    while (line.start < line.end && (line.end[-1] == ' ' || line.end[-1] == '\t'))
        line.end--;
    return line;
}
