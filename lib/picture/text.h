// SPDX-License-Identifier: GPL-3.0-or-later
// A line of text in any script, joined and ordered as that script requires, and drawn at any size.
#pragma once

#include "picture/picture.h"

/// The most characters that a caption or a line of text may have.
#define SC_MAX_TEXT 1000
/// Room for that many in UTF-8, and the NUL after them.
#define SC_MAX_TEXT_BYTES (4 * SC_MAX_TEXT + 1)

/// From one line of text to the next, in ems.
#define SC_TV_LINE_PITCH_EM 1.25

typedef struct sc_font sc_font;
typedef struct sc_text sc_text;

typedef struct {
    double centre_x, centre_y; ///< in pixels
    double em_rows;            ///< the size of the type; its width follows the picture's aspect
    sc_pixel colour;
    sc_pixel outline; ///< none if transparent
} sc_pen;

/// Whether a user's text is within the limit. `what` names it in the error.
bool sc_text_check(const char *what, const char *utf8, sc_error *error);

/// A character that no font has, and a byte that is not UTF-8, become a box.
/// The font must outlive the text.
sc_text *sc_text_create(sc_font *font, const char *utf8, size_t bytes, sc_error *error);
void sc_text_destroy(sc_text *text);

double sc_text_width_em(const sc_text *text);

/// What falls outside the picture is left out.
void sc_text_draw(const sc_text *text, const sc_pen *pen, sc_picture *picture);
