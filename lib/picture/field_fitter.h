// SPDX-License-Identifier: GPL-3.0-or-later
// Fits interlaced frames to a television raster one field at a time. Scaled as a whole, a frame's
// two moments would mix in bands, and whatever moves would judder.
#pragma once

#include "picture/run.h"
#include "picture/scaler.h"

typedef struct sc_field_fitter sc_field_fitter;

/// Whether pictures of this raster are shown as two fields.
static inline bool sc_raster_has_fields(sc_raster raster)
{
    return raster.height == 480 || raster.height == 576;
}

sc_field_fitter *sc_field_fitter_create(sc_fit fit, sc_error *error);
void sc_field_fitter_destroy(sc_field_fitter *fitter);

/// Draws a whole frame. The target's raster must be the same at every call.
bool sc_field_fitter_draw(sc_field_fitter *fitter, const sc_run *frame, sc_picture *target,
                          sc_error *error);
