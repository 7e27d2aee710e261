// SPDX-License-Identifier: GPL-3.0-or-later
// What the frame comb's Wiener filter expects of a tile's spectrum, before it has seen the tile.
#pragma once

#include "kernels/tv_tiles.h"

void sc_sieve_design(sc_tv_sieve *sieve, bool pal);
