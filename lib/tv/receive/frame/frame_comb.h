// SPDX-License-Identifier: GPL-3.0-or-later
// Parts the luma of interlaced PAL or NTSC from its chroma, across fields and frames.
//
// Each tile's colour band is averaged with the same part of the scene in the last three frames. The
// chroma adds up and the luma cancels, wholly if nothing has moved. A Wiener filter on the tile's
// spectrum takes out what luma is left. The picture's luma is then the latest frame less its
// chroma, so it keeps its whole band, and is never mixed with an earlier frame's.
#pragma once

#include "tv/receive/screen.h"

typedef struct sc_frame_comb sc_frame_comb;

sc_frame_comb *sc_frame_comb_create(sc_error *error);
void sc_frame_comb_destroy(sc_frame_comb *comb);

/// Where to put the line for a row of the coming frame.
sc_sampled_line *sc_frame_comb_line(sc_frame_comb *comb, int row);

/// Draws that frame. `noise` is RMS, as a part of the range from black to white.
void sc_frame_comb_draw(sc_frame_comb *comb, int rows, float noise, sc_screen *screen);

/// The next frame does not follow on from the last.
void sc_frame_comb_forget(sc_frame_comb *comb);
