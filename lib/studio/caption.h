// SPDX-License-Identifier: GPL-3.0-or-later
// Puts text on the pictures of a stream, whatever their size.
#pragma once

#include "picture/run.h"

#include <time.h>

typedef struct sc_caption sc_caption;

/// With no text yet, in white, in a box at the bottom. `font` is as for sc_font_create().
sc_caption *sc_caption_create(const char *font, sc_error *error);
void sc_caption_destroy(sc_caption *caption);

// A setter that fails, or that changes nothing, has no effect. After any other, a still or slow
// picture can be read again.

/// UTF-8. Long lines are wrapped, and text that still does not fit is drawn smaller.
bool sc_caption_set_text(sc_caption *caption, const char *text, sc_error *error);
/// "top", "middle", "bottom" or "repeat".
bool sc_caption_set_position(sc_caption *caption, const char *position, sc_error *error);
/// "box" or "outline". Either is black, or white behind a dark colour.
bool sc_caption_set_style(sc_caption *caption, const char *style, sc_error *error);
/// The size of the type, as a part of the picture's height.
bool sc_caption_set_size(sc_caption *caption, double size, sc_error *error);
bool sc_caption_set_colour(sc_caption *caption, const char *colour, sc_error *error);
/// A last line with the time: "off", "time" or "date".
bool sc_caption_set_utc(sc_caption *caption, const char *utc, sc_error *error);

/// A picture keeps the time at which its first run was written.
bool sc_caption_write(sc_caption *caption, const sc_run *run, time_t now, sc_error *error);
bool sc_caption_pending(const sc_caption *caption);
bool sc_caption_read(sc_caption *caption, sc_run *run);
