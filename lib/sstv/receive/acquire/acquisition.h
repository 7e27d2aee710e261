// SPDX-License-Identifier: GPL-3.0-or-later
// Listens for the start of a picture: by its header, or else by its rhythm.
#pragma once

#include "sstv/receive/acquire/line_start.h"
#include "sstv/receive/acquire/tone_bank.h"

typedef struct sc_acquisition sc_acquisition;

sc_acquisition *sc_acquisition_create(sc_error *error);
void sc_acquisition_destroy(sc_acquisition *acquisition);

/// Takes every picture to be of this mode; NULL for any.
void sc_acquisition_choose(sc_acquisition *acquisition, const sc_sstv_mode *mode);

/// Call after each block. A header is always reported; a rhythm only if it lies after `since`,
/// and is that of the mode `only`, unless that is NULL.
/// The start's `earliest` is where the header began, or how far back the rhythm may go.
bool sc_acquisition_update(sc_acquisition *acquisition, const sc_baseband *signal, double since,
                           const sc_sstv_mode *only, sc_line_start *start);

const sc_tone_bank *sc_acquisition_tones(const sc_acquisition *acquisition);
