// SPDX-License-Identifier: GPL-3.0-or-later
// When FM swings as wide as the sample rate, the sync tip and white fold over onto each other:
// hacktv's does at 16 MS/s. This puts each sample back on its own side, going by the level around
// it and by the time since the last line sync.
#pragma once

#include <stddef.h>

/// Start with the first two members set, and the rest zero.
typedef struct {
    float fold_v; ///< levels this far apart have the same frequency
    double rate_hz;
    float recent[4];
    long sync_run;   ///< samples of the pulse now passing
    long since_sync; ///< samples since the end of a line sync; 0 once that line is over
} sc_fm_unfolder;

/// Folds further apart than this are never reached.
#define SC_FM_WIDEST_FOLD_V 1.2f

/// `video` is in volts, with blanking near 0.
void sc_fm_unfold(sc_fm_unfolder *unfolder, float *video, size_t count);
