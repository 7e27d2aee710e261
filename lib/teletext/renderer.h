// SPDX-License-Identifier: GPL-3.0-or-later
// Draws teletext pages as the SAA5050 character generator shows them, on any raster.
#pragma once

#include "picture/picture.h"
#include "teletext/page.h"

typedef struct sc_teletext sc_teletext;

/// With a blank page. A raster of 480 x 500 has one pixel for each half dot, and no border.
sc_teletext *sc_teletext_create(sc_raster raster, sc_error *error);
void sc_teletext_destroy(sc_teletext *teletext);

/// Takes a copy. The first page shows from the next picture.
bool sc_teletext_set_pages(sc_teletext *teletext, const sc_teletext_carousel *carousel,
                           sc_error *error);

/// "page" is opaque. "mix" has a transparent background outside boxes, and "boxes" has nothing
/// at all outside them.
bool sc_teletext_set_display(sc_teletext *teletext, const char *display, sc_error *error);

/// Shows concealed characters.
void sc_teletext_set_reveal(sc_teletext *teletext, bool reveal);

/// The time drives the flashing and the turn of the pages. The picture is good until the next call.
const sc_picture *sc_teletext_draw(sc_teletext *teletext, double time_s);
