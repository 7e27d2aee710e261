// SPDX-License-Identifier: GPL-3.0-or-later
// Test patterns, drawn to suit any raster.
#pragma once

#include "picture/picture.h"

typedef struct sc_pattern sc_pattern;

/// An unknown name gets an error that lists the patterns.
sc_pattern *sc_pattern_create(const char *name, sc_raster raster, sc_error *error);
void sc_pattern_destroy(sc_pattern *pattern);

// A setter that fails leaves the pattern as it was.

bool sc_pattern_select(sc_pattern *pattern, const char *name, sc_error *error);

/// The test card's text, in UTF-8. NULL leaves a line as it is. With no text at all, the card says
/// TEST CARD.
bool sc_pattern_set_lettering(sc_pattern *pattern, const char *callsign, const char *line1,
                              const char *line2, sc_error *error);

/// The test card's logo, or NULL for none. The pattern takes the picture, even if it fails.
bool sc_pattern_set_logo(sc_pattern *pattern, sc_picture *logo, sc_error *error);

/// Shows a picture, cropped to fit, in place of all that stands still in the pattern, until NULL is
/// given or a pattern is selected. The pattern takes the picture, even if it fails.
bool sc_pattern_set_photograph(sc_pattern *pattern, sc_picture *photograph, sc_error *error);

/// Whether the picture depends on the time.
bool sc_pattern_moves(const sc_pattern *pattern);

/// The picture is good until the next call on the pattern.
const sc_picture *sc_pattern_draw(sc_pattern *pattern, double time_s);
