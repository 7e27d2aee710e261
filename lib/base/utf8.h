// SPDX-License-Identifier: GPL-3.0-or-later
// Text in UTF-8, whatever the locale.
#pragma once

#include <stddef.h>
#include <stdint.h>

/// Stands for a byte that is not part of a character. It is no Unicode code point.
#define SC_NOT_UTF8 0x110000u

/// Takes one character, or one stray byte, from *text, which must be before `end`.
uint32_t sc_utf8_next(const char **text, const char *end);

/// Writes the 1 to 4 bytes of a character, and returns their count.
size_t sc_utf8_put(uint32_t character, char *bytes);

/// How many times sc_utf8_next() would be called to read a string.
size_t sc_utf8_length(const char *text);
