// SPDX-License-Identifier: GPL-3.0-or-later
// Tells which colour system a field has, if any, and gives each line its reference.
#pragma once

#include "tv/receive/field/field.h"
#include "tv/receive/lock/colour_lock.h"

typedef struct sc_colour_finder sc_colour_finder;

/// It knows every system that the rate can hold.
sc_colour_finder *sc_colour_finder_create(double rate_hz, sc_error *error);
void sc_colour_finder_destroy(sc_colour_finder *finder);

/// Returns the first standard in the table that has this colour on these lines, or NULL for
/// monochrome. With colour, it writes a reference for every line that is shown.
const sc_tv_standard *sc_colour_finder_run(sc_colour_finder *finder, const sc_tv_field *field,
                                           sc_colour_reference *references);
