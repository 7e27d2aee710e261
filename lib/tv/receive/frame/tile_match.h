// SPDX-License-Identifier: GPL-3.0-or-later
// Finds a tile of the latest frame in the frames before it, and says how far each can be trusted to
// have the same colour.
#pragma once

#include "tv/receive/frame/baseband_frame.h"

/// PAL's subcarrier comes round again after so many.
enum { SC_COMB_FRAMES = 4 };

typedef struct {
    const sc_baseband_frame *frames[SC_COMB_FRAMES]; ///< the latest first
    int count;
    bool pal;
    float noise; ///< power, of the video
} sc_frame_history;

/// In pixels and rows, to where a tile was a frame earlier.
typedef struct {
    int across, down;
} sc_tile_motion;

typedef struct {
    sc_tile_place places[SC_COMB_FRAMES];
    float weights[SC_COMB_FRAMES]; ///< they add up to 1
    bool still;                    ///< the weights are those that suit a still picture
    float pure;                    ///< from 0 to 1: how surely the weighted sum has no luma
    float combing;                 ///< from 0 to 1: how surely the fields show different instants
    sc_tile_motion motion;
} sc_tile_match;

enum { SC_MOTION_HINTS = 3 };

/// The search starts from no motion, and from the hints.
sc_tile_match sc_match_tile(const sc_frame_history *history, sc_tile_place place,
                            const sc_tile_motion hints[SC_MOTION_HINTS]);
