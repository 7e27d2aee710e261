// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/fm_unfolder.h"

#include "base/number.h"

#include <stdbool.h>

// With colour and sound on top, a sample may lie DEEPEST_V below the luminance, may drop to black
// from any height, and is never below the lowest level for its part of the line.
#define DEEPEST_V 0.5f
#define BLACK_V (-0.1f)
#define LOWEST_IN_PICTURE_V (-0.26f)
#define LOWEST_IN_BLANKING_V (-0.42f)
#define SYNC_SLICE_V (-0.15f)
#define SHORTEST_SYNC_US 4.0
#define LONGEST_SYNC_US 5.4

// From the end of a line sync.
#define PICTURE_START_US 4.0
#define PICTURE_END_US 58.0

void sc_fm_unfold(sc_fm_unfolder *unfolder, float *video, size_t count)
{
    const double per_us = unfolder->rate_hz * 1e-6;
    const long start = (long)(PICTURE_START_US * per_us), end = (long)(PICTURE_END_US * per_us);
    const long shortest_sync = (long)(SHORTEST_SYNC_US * per_us);
    const long longest_sync = (long)(LONGEST_SYNC_US * per_us);
    sc_fm_unfolder state = *unfolder;
    for (size_t n = 0; n < count; n++) {
        // Four samples are about one cycle of the colour subcarrier.
        const float luma =
            (state.recent[0] + state.recent[1] + state.recent[2] + state.recent[3]) / 4;
        const float lowest = sc_clampf(
            luma - DEEPEST_V, state.since_sync > start ? LOWEST_IN_PICTURE_V : LOWEST_IN_BLANKING_V,
            BLACK_V);
        if (video[n] < lowest)
            video[n] += state.fold_v;
        else if (video[n] >= lowest + state.fold_v)
            video[n] -= state.fold_v;
        for (int i = 3; i > 0; i--)
            state.recent[i] = state.recent[i - 1];
        state.recent[0] = video[n];

        state.since_sync =
            state.since_sync > 0 && state.since_sync < end ? state.since_sync + 1 : 0;
        const bool low = luma < SYNC_SLICE_V;
        if (!low && state.sync_run >= shortest_sync && state.sync_run <= longest_sync)
            state.since_sync = 1;
        state.sync_run = low ? state.sync_run + (state.sync_run <= longest_sync) : 0;
    }
    *unfolder = state;
}
