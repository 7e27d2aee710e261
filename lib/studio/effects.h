// SPDX-License-Identifier: GPL-3.0-or-later
// A framestore's tricks, on the pictures of a stream. They act in the order of their setters.
#pragma once

#include "picture/run.h"

typedef struct sc_effects sc_effects;

/// With every effect off.
sc_effects *sc_effects_create(sc_error *error);
void sc_effects_destroy(sc_effects *effects);

// A setter that fails, or that changes nothing, has no effect. After any other, a still or slow
// picture can be read again.

/// Gives the present picture, or the first to be finished, in place of each that comes.
bool sc_effects_set_freeze(sc_effects *effects, bool freeze, sc_error *error);
/// "none", "horizontal", "vertical" or "both".
bool sc_effects_set_mirror(sc_effects *effects, const char *mirror, sc_error *error);
bool sc_effects_set_zoom(sc_effects *effects, double zoom, sc_error *error);
/// From -1, which pinches the middle, to 1, which swells it.
bool sc_effects_set_warp(sc_effects *effects, double warp, sc_error *error);
/// The side of a tile, in pixels.
bool sc_effects_set_mosaic(sc_effects *effects, int side, sc_error *error);
/// Of each of red, green and blue.
bool sc_effects_set_levels(sc_effects *effects, int levels, sc_error *error);
void sc_effects_set_negative(sc_effects *effects, bool negative);

bool sc_effects_write(sc_effects *effects, const sc_run *run, sc_error *error);
bool sc_effects_pending(const sc_effects *effects);
bool sc_effects_read(sc_effects *effects, sc_run *run);
