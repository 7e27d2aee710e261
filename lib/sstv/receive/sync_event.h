// SPDX-License-Identifier: GPL-3.0-or-later
// What the sync separator tells the line sampler. Each event names a time already past.
#pragma once

#include "sstv/header.h"

typedef enum {
    SC_SYNC_PICTURE, ///< a picture has begun
    SC_SYNC_LINE,    ///< one of its lines; before the end they all come again, better placed
    SC_SYNC_END,     ///< it is over
} sc_sync_kind;

typedef struct {
    sc_sync_kind kind;
    const sc_sstv_mode *mode; ///< of a picture, and for good at its end
    double time_s;            ///< of the line's sync pulse, or of the first line's
    double offset_hz;         ///< of the sync tone

    int line;   ///< counted in sync pulses
    bool heard; ///< if not, the line's time is carried on from those before

    char station_id[SC_STATION_ID_MAX_LENGTH + 1]; ///< at the end
} sc_sync_event;
