// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/pictures/decoded.h"

#include <stdio.h>

/// Reads a PNG of any depth, palette or transparency. The error does not name the file.
bool sc_png_read(FILE *file, sc_decoded *decoded, sc_error *error);
