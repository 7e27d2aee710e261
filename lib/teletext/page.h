// SPDX-License-Identifier: GPL-3.0-or-later
// Teletext pages, as the 7-bit codes that a character generator reads.
#pragma once

#include <stdint.h>

#define SC_TELETEXT_COLUMNS 40
#define SC_TELETEXT_ROWS 25
#define SC_TELETEXT_MAX_PAGES 100
#define SC_TELETEXT_USUAL_CYCLE_S 8

/// The codes below the space. A colour is added to the first two: 1 red, 2 green and 4 blue.
enum {
    SC_TELETEXT_ALPHA = 0x00,
    SC_TELETEXT_MOSAIC = 0x10,
    SC_TELETEXT_FLASH = 0x08,
    SC_TELETEXT_STEADY = 0x09,
    SC_TELETEXT_END_BOX = 0x0A,
    SC_TELETEXT_START_BOX = 0x0B,
    SC_TELETEXT_NORMAL_HEIGHT = 0x0C,
    SC_TELETEXT_DOUBLE_HEIGHT = 0x0D,
    SC_TELETEXT_CONCEAL = 0x18,
    SC_TELETEXT_CONTIGUOUS = 0x19,
    SC_TELETEXT_SEPARATED = 0x1A,
    SC_TELETEXT_BLACK_BACKGROUND = 0x1C,
    SC_TELETEXT_NEW_BACKGROUND = 0x1D,
    SC_TELETEXT_HOLD = 0x1E,
    SC_TELETEXT_RELEASE = 0x1F,
};

typedef struct {
    uint8_t rows[SC_TELETEXT_ROWS][SC_TELETEXT_COLUMNS];
} sc_teletext_page;

/// Pages that are shown in turn.
typedef struct {
    int count;
    double cycle_s; ///< how long each stays
    sc_teletext_page pages[SC_TELETEXT_MAX_PAGES];
    int long_rows, first_long_line; ///< in a .tti file: the rows that were cut to length
} sc_teletext_carousel;

/// The colour that a code selects, or 0 if it is not a colour code: the SAA5050 has no black.
static inline int sc_teletext_colour_of(uint8_t code)
{
    return (code & ~(SC_TELETEXT_MOSAIC | 7)) == 0 ? code & 7 : 0;
}
