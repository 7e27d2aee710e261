// SPDX-License-Identifier: GPL-3.0-or-later
// Any few bytes of a file, for a parser that moves forward through it.
#pragma once

#include <stddef.h>
#include <stdint.h>

/// Twice the longest Ogg page.
enum { SC_WINDOW_BYTES = 1 << 17 };

typedef struct {
    int descriptor;
    int64_t file_bytes;
    int64_t from;
    size_t count;
    uint8_t bytes[SC_WINDOW_BYTES];
} sc_file_window;

/// `count` bytes from `offset`, good until the next call; or NULL if the file has fewer.
const uint8_t *sc_file_window_at(sc_file_window *window, int64_t offset, size_t count);

/// Where `text` next stands, at `offset` or later; or the end of the file.
int64_t sc_file_window_find(sc_file_window *window, int64_t offset, const char *text);
