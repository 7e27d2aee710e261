// SPDX-License-Identifier: GPL-3.0-or-later
// Finds where the band has signals, by their energy, and says which to listen to next.
#pragma once

#include "sstv/tuner/band/band.h"

typedef struct sc_scanner sc_scanner;

/// Only the band's rate and centre are read here. Signals are sought from `low_hz` to `high_hz`.
sc_scanner *sc_scanner_create(sc_band_view band, double low_hz, double high_hz, sc_error *error);
void sc_scanner_destroy(sc_scanner *scanner);

void sc_scanner_scan(sc_scanner *scanner, sc_band_view band);

/// Leaves a range out of this scan's signals.
void sc_scanner_skip(sc_scanner *scanner, double low_hz, double high_hz);

/// The signal that is most worth a look, or false if there are no more. New signals are offered in
/// every scan, and old ones in turn. Steady carriers are offered only if `carriers`.
bool sc_scanner_next(sc_scanner *scanner, bool carriers, double *hz);
