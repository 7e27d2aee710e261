// SPDX-License-Identifier: GPL-3.0-or-later
// Colours as users write them.
#pragma once

#include "picture/picture.h"

/// From a name such as "yellow", or from "#rrggbb".
bool sc_colour_find(const char *name, sc_pixel *colour, sc_error *error);
