// SPDX-License-Identifier: GPL-3.0-or-later
// Listens for the start of a picture: by its header, or else by its rhythm.
#pragma once

#include "sstv/receive/acquire/line_start.h"
#include "sstv/receive/acquire/tone_bank.h"

typedef struct sc_acquisition sc_acquisition;

/// What is worth finding. Times are in samples.
typedef struct {
    double from;              ///< what it has not yet heard before this, it passes over
    double rhythms_from;      ///< a header is always reported, a rhythm only after this
    const sc_sstv_mode *only; ///< and only of this mode, unless that is NULL
} sc_search;

sc_acquisition *sc_acquisition_create(sc_error *error);
void sc_acquisition_destroy(sc_acquisition *acquisition);

/// Takes every picture to be of this mode; NULL for any.
void sc_acquisition_choose(sc_acquisition *acquisition, const sc_sstv_mode *mode);

/// Listens on from where it left off, until it finds a start or has caught up with the signal.
bool sc_acquisition_find(sc_acquisition *acquisition, const sc_baseband *signal,
                         const sc_search *search, sc_line_start *start);

/// The signal has ended. Listens to enough silence to read what came last, and forgets any header.
void sc_acquisition_finish(sc_acquisition *acquisition, const sc_baseband *signal);

const sc_tone_bank *sc_acquisition_tones(const sc_acquisition *acquisition);
