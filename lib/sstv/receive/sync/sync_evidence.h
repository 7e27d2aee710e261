// SPDX-License-Identifier: GPL-3.0-or-later
// How much it looks as if a sync pulse began at each moment. A score is roughly a log likelihood
// ratio: noise averages -1.5, and a pulse 5 dB under the noise +2.
#pragma once

#include "sstv/receive/baseband.h"
#include "sstv/receive/rhythm.h"

enum {
    SC_CELL = SC_MS / 2,            ///< samples to a score
    SC_EVIDENCE_REACH = 32 * SC_MS, ///< the signal needed beyond the last score
    /// In a line: the longest mode's, at the wrong sample rate, from a sender with slow pixels.
    SC_MOST_CELLS = 3500,
};

/// Scores `count` cells from sample `start`. They should make about one line.
void sc_sync_evidence(const sc_baseband *signal, const sc_rhythm *rhythm, double offset_hz,
                      int64_t start, int count, float *scores);
