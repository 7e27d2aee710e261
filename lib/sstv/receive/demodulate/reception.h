// SPDX-License-Identifier: GPL-3.0-or-later
// The scans of a picture, cut from the signal and ready to be demodulated again and again.
#pragma once

#include "sstv/receive/demodulate/guard_bands.h"
#include "sstv/receive/demodulate/level_planes.h"
#include "sstv/receive/sync/time_base.h"

typedef struct sc_reception sc_reception;

/// Room for so many lines of the planes' mode, or with NULL of any. NULL for no memory.
sc_reception *sc_reception_create(const sc_level_planes *planes, int lines);
void sc_reception_destroy(sc_reception *reception);

/// Scans that are cut after this lose the bursts in these bands.
void sc_reception_guard(sc_reception *reception, sc_guard_bands guards);

/// Takes the scans of lines `first` to `end`, in place of any that it had.
void sc_reception_cut(sc_reception *reception, const sc_baseband *signal, const sc_time_base *base,
                      int first, int end, const sc_level_planes *planes, bool plain);

/// Only this share of the noise that was measured along the scans is to be believed.
void sc_reception_discount_noise(sc_reception *reception, float share);

/// Writes the scans' rows of `planes`, and widens its received rows to hold them. `expected` may be
/// NULL.
void sc_reception_demodulate(const sc_reception *reception, const sc_level_planes *expected,
                             sc_level_planes *planes);

/// The same, each row smoothed by itself as far as its noise calls for.
void sc_reception_sketch(const sc_reception *reception, sc_level_planes *planes);

/// The SNR in 2500 Hz that this share of the scans are below.
double sc_reception_snr_db(const sc_reception *reception, double share);
