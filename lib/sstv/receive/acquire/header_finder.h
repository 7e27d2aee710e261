// SPDX-License-Identifier: GPL-3.0-or-later
// Reads VIS and narrow-mode headers, at any tuning, on either sideband, and at the wrong speed.
#pragma once

#include "sstv/receive/acquire/bit_reader.h"

typedef struct {
    const sc_sstv_mode *mode; ///< if no mode has the code, one that differs in fewest bits
    unsigned code;
    double end_ms;
    sc_tuning tuning;
    double score;
    bool doubtful; ///< weak enough that a picture's own tones might have made it
} sc_header;

/// More than the bits that follow the longest header's leader.
enum { SC_LEADER_HISTORY = 256 };

/// Starts zeroed.
typedef struct {
    sc_header best; ///< held while a better reading of it may yet come
    sc_header last;
    /// At each of the bank's hops, the fine tone that has been steady for a leader's length, or 0.
    uint8_t leader[SC_LEADER_HISTORY];
} sc_header_finder;

/// Call after each update of the bank. Returns true once for each header.
bool sc_header_find(sc_header_finder *finder, const sc_tone_bank *bank, const sc_baseband *signal,
                    sc_header *found);
