// SPDX-License-Identifier: GPL-3.0-or-later
// What the sync separator tells the line sampler. Each event names a time already past.
#pragma once

#include "sstv/header.h"

/// A line as it is found: to a fraction of a millisecond. The time base makes that exact.
typedef struct {
    double time;     ///< at which its sync pulse begins, in baseband samples
    float offset_hz; ///< of the sync tone
    float score;     ///< as sync evidence
    bool heard;      ///< if not, the time is carried on from the lines before
} sc_sstv_line;

/// What a picture's start showed of the way that it was sent and recorded.
typedef struct {
    bool mirrored;  ///< it is on the wrong sideband, and all tones are those of its mirror image
    bool overruled; ///< the lines are not those of the mode that the header named
    double pitch;   ///< the spacing of the header's tones over their proper one; 0 with no header
} sc_sstv_manner;

typedef enum {
    SC_SYNC_PICTURE, ///< a picture has begun, or has turned out to be of another mode
    SC_SYNC_LINE,    ///< one of its lines
    SC_SYNC_FADE,    ///< its signal has been gone for a while, but may come back
    SC_SYNC_END,     ///< it is over
} sc_sync_kind;

typedef struct {
    sc_sync_kind kind;
    const sc_sstv_mode *mode; ///< of a picture, and for good at its end
    sc_sstv_manner manner;
    sc_sstv_line line; ///< the line, or the picture's first
    int number;        ///< of that line, counted in sync pulses

    /// At the end: every line from that one on, as hindsight has placed them.
    const sc_sstv_line *lines;
    int count;
    char station_id[SC_STATION_ID_MAX_LENGTH + 1];
} sc_sync_event;
