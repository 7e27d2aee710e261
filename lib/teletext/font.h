// SPDX-License-Identifier: GPL-3.0-or-later
// The shapes of teletext characters. A cell is 6 x 10 dots, and is drawn in half dots.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SC_TELETEXT_CELL_WIDTH 12
#define SC_TELETEXT_CELL_HEIGHT 20

/// Whether the half dot at x, y is lit in the character with a code from 0x20 to 0x7F.
bool sc_teletext_letter_dot(uint8_t code, int x, int y);

/// The same for a mosaic, whose code has bit 5 set.
bool sc_teletext_mosaic_dot(uint8_t code, bool separated, int x, int y);
