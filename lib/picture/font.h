// SPDX-License-Identifier: GPL-3.0-or-later
// A system font, and behind it every other one, for the characters that it lacks.
#pragma once

#include "base/error.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <stdint.h>

/// Every face has this size, in FreeType's 64ths of a pixel. Outlines are scaled from it.
#define SC_FONT_EM (256 * 64)

typedef struct sc_font sc_font;

/// `name` is a fontconfig name such as "DejaVu Serif:bold", or "" for the bold sans-serif font.
/// As everywhere on the desktop, a name that is not installed gives the nearest that is.
sc_font *sc_font_create(const char *name, sc_error *error);
void sc_font_destroy(sc_font *font);

/// The best face that has the character, or the first face if none has.
FT_Face sc_font_face_for(sc_font *font, uint32_t character);

FT_Library sc_font_library(const sc_font *font);
