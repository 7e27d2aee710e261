// SPDX-License-Identifier: GPL-3.0-or-later
// Pictures to composite video, in volts with blanking at 0: one frame for each finished picture.
#pragma once

#include "picture/run.h"
#include "tv/standard.h"

typedef struct sc_composite_encoder sc_composite_encoder;

sc_composite_encoder *sc_composite_encoder_create(const char *standard, double rate_hz,
                                                  sc_error *error);
void sc_composite_encoder_destroy(sc_composite_encoder *encoder);

/// The raster to which pictures are fitted, between black bars.
static inline sc_raster sc_composite_encoder_raster(const sc_tv_standard *standard)
{
    return (sc_raster){standard->width, standard->height, SC_TV_ASPECT};
}

/// The same, but as wide as the run where that spares scaling its rows, which the encoder
/// resamples in any case.
sc_raster sc_composite_encoder_raster_for(const sc_tv_standard *standard, const sc_run *run);

/// Read until there are no samples before writing again. Fails only for lack of memory.
bool sc_composite_encoder_write(sc_composite_encoder *encoder, const sc_run *run, sc_error *error);

/// Gives up to `room` samples, and fewer only when the frame has ended.
size_t sc_composite_encoder_read(sc_composite_encoder *encoder, float *out, size_t room);
