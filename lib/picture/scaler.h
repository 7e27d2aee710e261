// SPDX-License-Identifier: GPL-3.0-or-later
// Resamples pictures of one raster to another, a band of rows at a time if need be.
#pragma once

#include "picture/picture.h"

/// What to do when the shapes differ.
typedef enum {
    SC_FIT_CROP,    ///< fill the target, and lose the edges
    SC_FIT_PAD,     ///< show everything, between black bars
    SC_FIT_STRETCH, ///< show everything, distorted
} sc_fit;

/// From "crop", "pad" or "stretch".
bool sc_fit_find(const char *name, sc_fit *fit, sc_error *error);

typedef struct sc_scaler sc_scaler;

/// `smooth` enlarges with a Lanczos filter; otherwise pixels are repeated. Reduction is always
/// filtered. The source may be larger than SC_MAX_SIDE.
sc_scaler *sc_scaler_create(sc_raster from, sc_raster to, sc_fit fit, bool smooth, sc_error *error);
void sc_scaler_destroy(sc_scaler *scaler);

/// Redraws the part of `target` that shows the given rows of `source`, with the bars beside them.
/// Both point at whole pictures.
void sc_scaler_draw(sc_scaler *scaler, const sc_pixel *source, int first_row, int rows,
                    sc_pixel *target);

/// A smoothly scaled copy.
sc_picture *sc_picture_scaled(const sc_picture *picture, sc_raster to, sc_fit fit, sc_error *error);
