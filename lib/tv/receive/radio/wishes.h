// SPDX-License-Identifier: GPL-3.0-or-later
// What a user has said about a signal, and how that is reconciled with what was found.
#pragma once

#include "tv/receive/atv_demodulator.h"

typedef struct {
    sc_atv_tuning tuning; ///< with the usual value for each thing that was not given
    bool standard, modulation, system, deviation, polarity, emphasis, sound; ///< which were
} sc_atv_wishes;

/// False if a choice is unknown, or the rate too low for what was given.
bool sc_atv_wishes_init(sc_atv_wishes *wishes, const sc_atv_reception *reception, sc_error *error);

/// What was given rules. `conflict` gets the name of a setting that is plainly wrong, or NULL.
sc_atv_tuning sc_atv_wishes_apply(const sc_atv_wishes *wishes, const sc_atv_tuning *found,
                                  const char **conflict);
