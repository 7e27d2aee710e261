// SPDX-License-Identifier: GPL-3.0-or-later
// Intel HEX. Few mutations keep a checksum right, so the input is also tried as records' contents.
#include "teletext_pages.h"

#include <stdio.h>

enum { MOST_BYTES = 1024, HEAD_BYTES = 4 };

static size_t write_records(const uint8_t *bytes, size_t size, char *text)
{
    char *end = text;
    for (size_t at = 0; at < size && at + HEAD_BYTES + bytes[at] <= size;) {
        unsigned sum = 0;
        *end++ = ':';
        for (const size_t next = at + HEAD_BYTES + bytes[at]; at < next; sum += bytes[at++])
            end += sprintf(end, "%02X", bytes[at]);
        end += sprintf(end, "%02X\n", -sum & 0xFF);
    }
    return end - text;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_pages("page.hex", bytes, size);
    char text[3 * MOST_BYTES + 1];
    const size_t length = write_records(bytes, size < MOST_BYTES ? size : MOST_BYTES, text);
    fuzz_pages("page.hex", (const uint8_t *)text, length);
    return 0;
}
