// SPDX-License-Identifier: GPL-3.0-or-later
// What the two teletext harnesses do with their input.
#pragma once

#include "io/pages/teletext_file.h"
#include "teletext/row.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/// Whatever is accepted must be pages of 7-bit codes, that survive a trip through an EPROM.
static inline void fuzz_pages(const char *name, const uint8_t *bytes, size_t size)
{
    sc_error error;
    sc_teletext_carousel *carousel = sc_teletext_parse(name, bytes, size, &error);
    if (!carousel)
        return;
    if (carousel->count < 1 || carousel->count > SC_TELETEXT_MAX_PAGES || carousel->cycle_s <= 0)
        abort();
    const uint8_t *codes = (const uint8_t *)&carousel->pages[carousel->count - 1];
    for (size_t i = 0; i < sizeof(sc_teletext_page); i++)
        if (codes[i] > 0x7F)
            abort();
    sc_teletext_cell cells[SC_TELETEXT_COLUMNS];
    sc_teletext_row_decode(codes, cells);
    sc_eprom eprom;
    if (sc_eprom_program(carousel, "2732", &eprom, &error) &&
        !sc_eprom_verify(&eprom, carousel, &error))
        abort();
    free(carousel);
}
