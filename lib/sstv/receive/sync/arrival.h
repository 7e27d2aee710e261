// SPDX-License-Identifier: GPL-3.0-or-later
// The picture that is arriving: announces it and its lines, and decides when it is over.
#pragma once

#include "sstv/receive/acquire/tone_bank.h"
#include "sstv/receive/sync/track.h"

enum { SC_EVENT_QUEUE = 4 * SC_MAX_LINES };

typedef struct {
    const sc_baseband *history;
    const sc_tone_bank *tones;
    bool plain;
    double free_since; ///< the end of the last picture

    sc_track track;
    bool announced;
    int parity;      ///< the number of the track's line 0
    int sent;        ///< lines announced
    int faded_after; ///< the lines that had been heard when a fade was last announced
    int id_after;    ///< and when an ID was last looked for
    char station_id[SC_STATION_ID_MAX_LENGTH + 1];
    sc_sstv_line line[SC_MAX_LINES]; ///< as announced

    sc_sync_event queue[SC_EVENT_QUEUE];
    int queued, given;
    sc_sstv_line ended[SC_EVENT_QUEUE]; ///< the lines that the ends in the queue point to
    int ended_count;
} sc_arrival;

/// `arrival` is zeroed. Release its track afterwards.
bool sc_arrival_init(sc_arrival *arrival, const sc_baseband *history, const sc_tone_bank *tones,
                     bool plain, sc_error *error);

/// Takes over the track, and leaves an empty one in its place.
void sc_arrival_begin(sc_arrival *arrival, sc_track *track);

/// Announces what is new in its track, and ends the picture if it is over.
void sc_arrival_update(sc_arrival *arrival);

/// Nothing after `cut` is part of the picture, if there is one. `whole` says that what follows
/// shows its last line to be the bottom one.
void sc_arrival_end(sc_arrival *arrival, double cut, bool whole);

/// Whether the user or a header has said what the mode is.
bool sc_arrival_is_named(const sc_arrival *arrival);

/// When the mode's last line should be over.
double sc_arrival_due_end(const sc_arrival *arrival);

/// Whether its pulses have been gone for SC_FADE_S.
bool sc_arrival_has_faded(const sc_arrival *arrival);

bool sc_arrival_read(sc_arrival *arrival, sc_sync_event *event);
