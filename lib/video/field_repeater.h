// SPDX-License-Identifier: GPL-3.0-or-later
// Makes an interlaced frame fit to be shown a second time. Its earlier field would take whatever
// moves a step back, so there the later field stands in for it. What is at rest keeps both.
#pragma once

#include "picture/picture.h"

typedef struct sc_field_repeater sc_field_repeater;

sc_field_repeater *sc_field_repeater_create(sc_raster raster, sc_error *error);
void sc_field_repeater_destroy(sc_field_repeater *repeater);

/// Call before each new frame with the one that it replaces, against which motion is found.
/// With NULL, everything is taken to move.
void sc_field_repeater_follow(sc_field_repeater *repeater, const sc_picture *before);

/// The frame at the moment of its odd rows. It is made once for each sc_field_repeater_follow().
const sc_picture *sc_field_repeater_show(sc_field_repeater *repeater, const sc_picture *frame);
