// SPDX-License-Identifier: GPL-3.0-or-later
// Parting luma from chroma in square tiles of a frame. A plane's rows lie `stride` floats apart.
#pragma once

#include "kernels/support/kernel.h"

#include <stdbool.h>
#include <stddef.h>

enum { SC_TILE = 16, SC_TILE_AREA = SC_TILE * SC_TILE, SC_TILES_AT_ONCE = 8 };

/// The real and the imaginary parts, row by row.
typedef struct {
    float parts[2][SC_TILE_AREA];
} sc_tv_tile;

/// The mean square of a - b.
SC_KERNEL(float, sc_tv_tile_distance, const float *a, const float *b, size_t stride);

/// The same, after averaging down each column of the upper half, and of the lower.
SC_KERNEL(float, sc_tv_tile_coarse_distance, const float *a, const float *b, size_t stride);

/// The same, after averaging over each quarter.
SC_KERNEL(float, sc_tv_tile_area_distance, const float *a, const float *b, size_t stride);

/// A sum of tiles, each of whose rows is times its own weight.
typedef struct {
    size_t count;
    const float *from[8];
    float weights[8][SC_TILE];
} sc_tv_tile_sum;

/// Its mean square.
SC_KERNEL(float, sc_tv_tile_power, const sc_tv_tile_sum *sum, size_t stride);

/// Writes it.
SC_KERNEL(void, sc_tv_tile_gather, const sc_tv_tile_sum *sum, size_t stride, float *tile);

/// Of the first tile, and of each of the others less the first: adds the mean product of each pair
/// to a 4 x 4 matrix. From every row, that `lag` rows below is first taken away.
SC_KERNEL(void, sc_tv_tile_products, const float *const tiles[4], size_t stride, size_t lag,
          float *products);

/// Adds a tile to a plane.
SC_KERNEL(void, sc_tv_tile_add, const float *tile, float *plane, size_t stride);

/// The tables have an entry for each frequency of a tile, as the DFT orders them.
typedef struct {
    bool pal;
    float window[SC_TILE];
    float likely[SC_TILE_AREA]; ///< the usual power of chroma over that of luma
    float combed[SC_TILE_AREA]; ///< the same, where the fields show different instants
    float band[SC_TILE_AREA];   ///< from 0 to 1: how far chroma is looked for at all
    float skew[SC_TILE_AREA];   ///< PAL: how much of the imaginary part is put down to phase error
} sc_tv_sieve;

/// What is known of each tile. The first two run from 0 to 1.
typedef struct {
    float pure[SC_TILES_AT_ONCE]; ///< it has no luma left in it
    float combing[SC_TILES_AT_ONCE];
    float noise[SC_TILES_AT_ONCE]; ///< power, at one frequency
} sc_tv_tile_notes;

/// A Wiener filter that leaves the chroma in SC_TILES_AT_ONCE tiles of baseband. They are
/// windowed before and after. `out` may be `in`.
SC_KERNEL(void, sc_tv_sift_tiles, const sc_tv_sieve *sieve, const sc_tv_tile_notes *notes,
          const sc_tv_tile *in, sc_tv_tile *out);

/// Deals 3 * count samples into three rows, in turn.
SC_KERNEL(void, sc_tv_deal_three, const float *in, float gain, float *const out[3], size_t count);

/// luma = video - (u * sine + v * cosine).
SC_KERNEL(void, sc_tv_take_chroma, const float *video, const float *u, const float *v,
          const float *sine, const float *cosine, float *luma, size_t count);
