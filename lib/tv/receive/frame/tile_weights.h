// SPDX-License-Identifier: GPL-3.0-or-later
// The luma in a moving tile's colour band turns from frame to frame by an angle that depends on the
// motion, and an even mean may leave most of it. These weights leave the least: they are those of
// Capon's minimum-variance beamformer, with diagonal loading.
#pragma once

#include "tv/receive/frame/tile_match.h"

/// Weights for the match's frames, which add up to 1. PAL's U and V each have their own, and
/// `plane` says which; NTSC's share them.
void sc_weigh_tile(const sc_frame_history *history, const sc_tile_match *match, int plane,
                   float weights[SC_COMB_FRAMES]);
