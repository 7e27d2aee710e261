// SPDX-License-Identifier: GPL-3.0-or-later
// Follows the control codes along a teletext row, and says what each cell shows.
#pragma once

#include "teletext/page.h"

#include <stdbool.h>

typedef struct {
    uint8_t code;       ///< from 0x20 to 0x7F
    uint8_t ink, paper; ///< 1 red, 2 green and 4 blue
    bool mosaic, separated;
    bool tall, flashing, concealed, boxed;
} sc_teletext_cell;

void sc_teletext_row_decode(const uint8_t codes[SC_TELETEXT_COLUMNS],
                            sc_teletext_cell cells[SC_TELETEXT_COLUMNS]);
