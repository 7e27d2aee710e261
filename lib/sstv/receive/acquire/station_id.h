// SPDX-License-Identifier: GPL-3.0-or-later
// Reads the station ID that may follow a picture.
#pragma once

#include "sstv/receive/acquire/bit_reader.h"

/// The longest wait, after a picture, to see whether an ID begins.
enum { SC_STATION_ID_WAIT_MS = 800 };

/// Looks for the ID of a picture that ended at `end_ms`. Returns false while it needs more signal;
/// otherwise `id` is the ID, or empty.
bool sc_station_id_read(const sc_tone_bank *bank, double end_ms, sc_tuning tuning,
                        char id[SC_STATION_ID_MAX_LENGTH + 1]);
