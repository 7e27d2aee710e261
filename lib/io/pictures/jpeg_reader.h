// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/pictures/decoded.h"

#include <stdio.h>

/// Reads a grey, colour or CMYK JPEG. The error does not name the file.
bool sc_jpeg_read(FILE *file, sc_decoded *decoded, sc_error *error);
