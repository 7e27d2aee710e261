// SPDX-License-Identifier: GPL-3.0-or-later
// Reads what is sent around a picture: VIS and narrow-mode headers, and the station ID.
#pragma once

#include "sstv/header.h"
#include "sstv/receive/acquire/tone_bank.h"

typedef struct {
    const sc_sstv_mode *mode;
    double end_ms;
    double offset_hz;
    double score;
    bool doubtful; ///< weak enough that a picture's own tones might have made it
} sc_header;

/// Call after each update of the bank. `best` starts zeroed, and holds a header while a better
/// reading of it may yet come. Returns true once for each header.
bool sc_header_find(sc_header *best, const sc_tone_bank *bank, const sc_baseband *signal,
                    sc_header *found);

/// Looks for the ID of a picture that ended at `end_ms`, with bits `stretch` times their proper
/// length. Returns false while it needs more signal; otherwise `id` is the ID, or empty.
bool sc_station_id_read(const sc_tone_bank *bank, double end_ms, double offset_hz, double stretch,
                        char id[SC_STATION_ID_MAX_LENGTH + 1]);
