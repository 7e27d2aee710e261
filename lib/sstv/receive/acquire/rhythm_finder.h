// SPDX-License-Identifier: GPL-3.0-or-later
// Finds a picture that has no header, from a train of pulses at some mode's line rate.
#pragma once

#include "sstv/receive/acquire/line_shape.h"

typedef struct sc_rhythm_finder sc_rhythm_finder;

sc_rhythm_finder *sc_rhythm_finder_create(sc_error *error);
void sc_rhythm_finder_destroy(sc_rhythm_finder *finder);

/// Looks for this mode alone, or with NULL for any.
void sc_rhythm_finder_choose(sc_rhythm_finder *finder, const sc_sstv_mode *mode);

/// Call when the bank skips.
void sc_rhythm_finder_skip(sc_rhythm_finder *finder, int64_t from_ms, int64_t to_ms);

/// Call after each update of the bank. Pulses before `since_ms` belong to an earlier picture; if
/// it lies in the future, new pulses are only noted. `only` narrows the search to one mode, or is
/// NULL.
bool sc_rhythm_finder_update(sc_rhythm_finder *finder, const sc_tone_bank *bank, double since_ms,
                             const sc_sstv_mode *only, sc_pulse_train *found);
