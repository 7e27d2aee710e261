// SPDX-License-Identifier: GPL-3.0-or-later
// Teletext pages in the EPROM of a pattern generator. A row starts every 64 bytes, and a page
// every 2 KB; the address lines above those select the page.
#pragma once

#include "base/error.h"
#include "teletext/page.h"

#define SC_EPROM_ROW_BYTES 64
#define SC_EPROM_MAX_BYTES 16384
#define SC_EPROM_ERASED 0xFF

typedef struct {
    size_t size;
    uint8_t bytes[SC_EPROM_MAX_BYTES]; ///< erased beyond the size
} sc_eprom;

/// The bytes in a "2716", "2732", "2764" or "27128"; 0 for any other name.
size_t sc_eprom_chip_size(const char *chip, sc_error *error);

/// Whether some chip has this size.
bool sc_eprom_is_chip_size(size_t size);

/// The pages are repeated until the chip is full, so no setting of the upper lines is blank.
bool sc_eprom_program(const sc_teletext_carousel *carousel, const char *chip, sc_eprom *eprom,
                      sc_error *error);

/// The erased end of a row is blank. Erased pages, and repeats of the whole series, are left out.
bool sc_eprom_pages(const sc_eprom *eprom, sc_teletext_carousel *carousel, sc_error *error);

/// Whether every byte that is displayed is right. If not, the error gives the first that differs.
/// Pages after the last may be erased, and so may a blank 25th row, which the hardware never shows.
bool sc_eprom_verify(const sc_eprom *eprom, const sc_teletext_carousel *carousel, sc_error *error);
