// SPDX-License-Identifier: GPL-3.0-or-later
// Between pixels and the planes that slow scan sends. A plane's level is 0 at the band's black and
// 255 at its white.
#pragma once

#include "picture/picture.h"

#include <stddef.h>

/// U is blue less luma, V is red less luma, and L is the grey of the monochrome modes.
typedef enum {
    SC_SSTV_R,
    SC_SSTV_G,
    SC_SSTV_B,
    SC_SSTV_Y,
    SC_SSTV_U,
    SC_SSTV_V,
    SC_SSTV_L,
} sc_sstv_plane;

typedef enum { SC_SSTV_RGB, SC_SSTV_YUV, SC_SSTV_GREY } sc_sstv_colour;

/// Studio range puts Y between 16 and 235, and U and V between 16 and 240. It leaves R, G, B and L.
typedef enum { SC_SSTV_STUDIO_RANGE, SC_SSTV_FULL_RANGE } sc_sstv_range;

sc_sstv_colour sc_sstv_plane_colour(sc_sstv_plane plane);

/// A plane's place among those of its colour system: R G B, or Y U V, or L alone.
int sc_sstv_plane_channel(sc_sstv_plane plane);

void sc_sstv_pixels_to_plane(sc_sstv_plane plane, sc_sstv_range range, const sc_pixel *pixels,
                             size_t count, float *levels);

/// Rounds and clips, and NaN gives 0. Grey reads only the first channel.
void sc_sstv_planes_to_pixels(sc_sstv_colour colour, sc_sstv_range range,
                              const float *const channels[3], size_t count, sc_pixel *pixels);

/// How far beyond 0 or 255 a primary of this Y, U and V would lie; negative if none does.
float sc_sstv_gamut_excess(sc_sstv_range range, const float yuv[3]);
