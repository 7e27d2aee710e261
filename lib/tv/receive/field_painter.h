// SPDX-License-Identifier: GPL-3.0-or-later
// Draws a field on the screen: samples its lines, and parts their luma from their chroma.
#pragma once

#include "tv/receive/field/field.h"
#include "tv/receive/screen.h"

typedef struct sc_field_painter sc_field_painter;

/// The screen stays the caller's.
sc_field_painter *sc_field_painter_create(sc_screen *screen, double rate_hz, sc_error *error);
void sc_field_painter_destroy(sc_field_painter *painter);

/// Whether whole frames of interlaced PAL and NTSC go through the frame comb. At first they do not.
bool sc_field_painter_comb_frames(sc_field_painter *painter, bool by_frames, sc_error *error);

sc_picture_noise sc_field_painter_noise(const sc_field_painter *painter, const sc_tv_field *field);

typedef struct {
    const sc_colour_reference *colour; ///< for each line; NULL for monochrome
    bool agc;
    float trim; ///< of the gain
    float black_v;
    sc_picture_noise noise;
    bool denoise;
} sc_field_settings;

/// Returns how many rows it drew from lines in lock. The others are snow.
int sc_field_painter_draw(sc_field_painter *painter, const sc_tv_field *field,
                          const sc_field_settings *settings);

/// Draws a first field that the frame comb is holding, since its second will not come.
void sc_field_painter_flush(sc_field_painter *painter);
