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

/// Returns the length. Half of a surrogate pair comes out as bytes that are not UTF-8.
static size_t from_utf16(const uint8_t *bytes, size_t size, char *text)
{
    const int high = starts_with(bytes, size, little_mark);
    size_t length = 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        uint32_t character = bytes[i + high] << 8 | bytes[i + !high];
        if (character >> 10 == 0xD800 >> 10 && i + 3 < size &&
            bytes[i + 2 + high] >> 2 == 0xDC >> 2) {
            i += 2;
            character = 0x10000 +
                        ((character & 0x3FF) << 10 | (bytes[i + high] & 3) << 8 | bytes[i + !high]);
        }
        length += sc_utf8_put(character, text + length);
    }
    return length;
}

sc_text_lines *sc_text_lines_create(const uint8_t *bytes, size_t size, sc_error *error)
{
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

bool sc_text_lines_next(const sc_text_lines *lines, sc_line *line)
{
    const char *start = line->number ? after_line_end(line->end) : lines->start, *end = start;
    if (start >= lines->end)
        return false;
    while (end < lines->end && *end != '\n' && *end != '\r')
        end++;
    *line = (sc_line){start, end, line->number + 1};
    return true;
}

sc_line sc_line_trimmed(sc_line line)
{
    while (line.start < line.end && (*line.start == ' ' || *line.start == '\t'))
        line.start++;
    while (line.start < line.end && (line.end[-1] == ' ' || line.end[-1] == '\t'))
        line.end--;
    return line;
}
