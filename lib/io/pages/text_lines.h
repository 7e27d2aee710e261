// SPDX-License-Identifier: GPL-3.0-or-later
// The lines of a text file, however its editor saved it: with a byte-order mark or without, in
// UTF-16, and with any of the three line ends. Other bytes are left as they are.
#pragma once

#include "base/error.h"

#include <stdint.h>

typedef struct {
    const char *start, *end; ///< `end` points at a CR, an LF or a NUL
    int number;              ///< from 1
} sc_text_line;

typedef struct sc_text_lines sc_text_lines;

sc_text_lines *sc_text_lines_create(const uint8_t *bytes, size_t size, sc_error *error);
void sc_text_lines_destroy(sc_text_lines *lines);

/// Moves on to the next line, or to the first if `line` is all zero. False after the last.
bool sc_text_lines_next(const sc_text_lines *lines, sc_text_line *line);

/// Takes the spaces and tabs off both ends of a copy.
sc_text_line sc_text_line_trimmed(sc_text_line line);

/// Whether the bytes start with the mark of UTF-8 or UTF-16.
bool sc_has_byte_order_mark(const uint8_t *bytes, size_t size);
