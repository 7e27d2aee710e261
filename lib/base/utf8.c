// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/utf8.h"

#include <stdbool.h>
#include <string.h>

/// The first character that needs 1, 2, 3 and 4 bytes.
static const uint32_t first_of_length[] = {0, 0x80, 0x800, 0x10000};

uint32_t sc_utf8_next(const char **text, const char *end)
{
    const uint8_t lead = (uint8_t)(*text)[0];
    const char *rest = ++*text;
    if (lead < 0x80)
        return lead;
    const int more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (more == 0 || lead > 0xF4 || end - rest < more)
        return SC_NOT_UTF8;
    uint32_t character = lead & (0x3Fu >> more);
    for (int i = 0; i < more; i++) {
        if ((rest[i] & 0xC0) != 0x80)
            return SC_NOT_UTF8;
        character = character << 6 | (rest[i] & 0x3F);
    }
    const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    if (character < first_of_length[more] || character >= SC_NOT_UTF8 || surrogate)
        return SC_NOT_UTF8;
    *text += more;
    return character;
}

size_t sc_utf8_put(uint32_t character, char *bytes)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t more = 3;
    while (character < first_of_length[more])
        more--;
    for (size_t i = more; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3F));
    bytes[0] = (char)(leads[more] | character);
    return more + 1;
}

size_t sc_utf8_length(const char *text)
{
    size_t length = 0;
    for (const char *end = text + strlen(text); text < end; length++)
        sc_utf8_next(&text, end);
    return length;
}
