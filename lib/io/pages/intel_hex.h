// SPDX-License-Identifier: GPL-3.0-or-later
// Intel HEX, the text form of a memory image that EPROM programmers take.
#pragma once

#include "io/output.h"
#include "io/pages/text_lines.h"

/// Whether the first line that is not blank looks like a record.
bool sc_hex_recognise(const sc_text_lines *lines);

/// Stores the bytes that the records give, and leaves the others as they are. *size is the
/// address after the highest. An error names the line.
bool sc_hex_parse(const sc_text_lines *lines, uint8_t *memory, size_t capacity, size_t *size,
                  sc_error *error);

/// Up to 64 KB.
bool sc_hex_write(const uint8_t *memory, size_t size, sc_output *output, sc_error *error);
