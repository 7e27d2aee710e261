// SPDX-License-Identifier: GPL-3.0-or-later
// The one thing that is needed from a camera's EXIF data: which way up the picture is.
#pragma once

#include <stddef.h>
#include <stdint.h>

/// From the TIFF structure that follows "Exif\0\0": 1 to 8, and 1 (upright) if it does not say.
int sc_exif_orientation(const uint8_t *tiff, size_t size);

/// The same from the whole of a WebP file. A TIFF file is such a structure itself.
int sc_webp_orientation(const uint8_t *file, size_t size);
