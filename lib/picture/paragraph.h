// SPDX-License-Identifier: GPL-3.0-or-later
// Text broken into lines, and made smaller if need be, to fit a space.
#pragma once

#include "picture/text.h"

typedef struct {
    sc_text **lines;
    int count;
    double scale; ///< of the type that fits: 1 at most
} sc_paragraph;

/// The space is in ems of the full-size type. Lines break at newlines, at spaces, and between
/// Chinese or Japanese characters.
sc_paragraph *sc_paragraph_create(sc_font *font, const char *utf8, double width_em,
                                  double height_em, sc_error *error);
void sc_paragraph_destroy(sc_paragraph *paragraph);
