// SPDX-License-Identifier: GPL-3.0-or-later
#include "teletext/row.h"

enum { BLACK = 0, WHITE = 7 };

typedef struct {
    sc_teletext_cell mode; ///< the attributes in force; its code is unused
    bool hold;
    uint8_t held; ///< the last mosaic, which under hold fills the cells of control codes
    bool held_separated;
} row_state;

/// A change of height, or between letters and mosaics, forgets the held mosaic.
static void switch_mode(row_state *state, bool *mode, bool value)
{
    if (*mode != value)
        state->held = ' ';
    *mode = value;
}

/// The codes that act in their own cell.
static void set_at(row_state *state, uint8_t code)
{
    sc_teletext_cell *mode = &state->mode;
    switch (code) {
    case SC_TELETEXT_STEADY:
        mode->flashing = false;
        break;
    case SC_TELETEXT_NORMAL_HEIGHT:
        switch_mode(state, &mode->tall, false);
        break;
    case SC_TELETEXT_CONCEAL:
        mode->concealed = true;
        break;
    case SC_TELETEXT_CONTIGUOUS:
    case SC_TELETEXT_SEPARATED:
        mode->separated = code == SC_TELETEXT_SEPARATED;
        break;
    case SC_TELETEXT_BLACK_BACKGROUND:
        mode->paper = BLACK;
        break;
    case SC_TELETEXT_NEW_BACKGROUND:
        mode->paper = mode->ink;
        break;
    case SC_TELETEXT_HOLD:
        state->hold = true;
        break;
    default:
        break;
    }
}

/// The codes that act from the next cell.
static void set_after(row_state *state, uint8_t code, uint8_t next)
{
    sc_teletext_cell *mode = &state->mode;
    if (sc_teletext_colour_of(code)) {
        mode->ink = (uint8_t)sc_teletext_colour_of(code);
        mode->concealed = false;
        switch_mode(state, &mode->mosaic, code & SC_TELETEXT_MOSAIC);
    }
    switch (code) {
    case SC_TELETEXT_FLASH:
        mode->flashing = true;
        break;
    case SC_TELETEXT_START_BOX: // sent twice, so that one bad byte cannot hide the picture
        mode->boxed = mode->boxed || next == SC_TELETEXT_START_BOX;
        break;
    case SC_TELETEXT_END_BOX:
        mode->boxed = false;
        break;
    case SC_TELETEXT_DOUBLE_HEIGHT:
        switch_mode(state, &mode->tall, true);
        break;
    case SC_TELETEXT_RELEASE:
        state->hold = false;
        break;
    default:
        break;
    }
}

static sc_teletext_cell show(row_state *state, uint8_t code)
{
    sc_teletext_cell cell = state->mode;
    if (code < ' ') {
        cell.code = state->hold ? state->held : ' ';
        cell.separated = state->held_separated;
        return cell;
    }
    cell.code = code;
    cell.mosaic = cell.mosaic && (code & 0x20); // capitals stay letters among mosaics
    if (cell.mosaic) {
        state->held = code;
        state->held_separated = cell.separated;
    }
    return cell;
}

void sc_teletext_row_decode(const uint8_t codes[SC_TELETEXT_COLUMNS],
                            sc_teletext_cell cells[SC_TELETEXT_COLUMNS])
{
    row_state state = {.mode.ink = WHITE, .held = ' '};
    for (int column = 0; column < SC_TELETEXT_COLUMNS; column++) {
        const uint8_t code = codes[column] & 0x7F;
        set_at(&state, code);
        cells[column] = show(&state, code);
        set_after(&state, code, column + 1 < SC_TELETEXT_COLUMNS ? codes[column + 1] & 0x7F : ' ');
    }
}
