// SPDX-License-Identifier: GPL-3.0-or-later
// Teletext pages from a file of any kind that holds them: plain text, .tti, or an EPROM image in
// binary or Intel HEX. The content tells which, helped by the name. "-" is standard input.
#pragma once

#include "teletext/eprom.h"

#define SC_TELETEXT_MAX_FILE_BYTES (1 << 20)

/// The result is for free(). An error starts with the name.
sc_teletext_carousel *sc_teletext_read(const char *path, sc_error *error);
sc_teletext_carousel *sc_teletext_parse(const char *name, const uint8_t *bytes, size_t size,
                                        sc_error *error);

/// Whether the user should be told that something of the file was left out, and if so what.
bool sc_teletext_warning(const char *name, const sc_teletext_carousel *pages, sc_error *warning);

/// Plain text, whatever it looks like.
sc_teletext_carousel *sc_teletext_from_text(const char *text, sc_error *error);

/// An image as it is, for verifying.
bool sc_eprom_read(const char *path, sc_eprom *eprom, sc_error *error);

/// `form` is "binary" or "hex"; or NULL for HEX if the name ends in .hex or .ihx.
bool sc_eprom_write(const sc_eprom *eprom, const char *path, const char *form, sc_error *error);
