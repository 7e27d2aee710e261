// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/file_window.h"

#include <string.h>
#include <unistd.h>

const uint8_t *sc_file_window_at(sc_file_window *window, int64_t offset, size_t count)
{
    const int64_t end = offset + (int64_t)count;
    if (end > window->file_bytes)
        return NULL;
    if (offset < window->from || end > window->from + (int64_t)window->count) {
        const ssize_t got = pread(window->descriptor, window->bytes, sizeof window->bytes, offset);
        window->from = offset;
        window->count = got > 0 ? (size_t)got : 0;
    }
    return end <= window->from + (int64_t)window->count ? window->bytes + (offset - window->from)
                                                        : NULL;
}

int64_t sc_file_window_find(sc_file_window *window, int64_t offset, const char *text)
{
    const size_t length = strlen(text);
    for (const uint8_t *bytes; (bytes = sc_file_window_at(window, offset, length));) {
        const size_t count = (size_t)(window->bytes + window->count - bytes);
        const uint8_t *found = memmem(bytes, count, text, length);
        if (found)
            return offset + (found - bytes);
        offset += (int64_t)(count - length + 1);
    }
    return window->file_bytes;
}
