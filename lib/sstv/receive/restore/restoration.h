// SPDX-License-Identifier: GPL-3.0-or-later
// Makes the best picture from planes whose noise is known.
#pragma once

#include "sstv/receive/demodulate/level_planes.h"

typedef struct sc_restorer sc_restorer;

sc_restorer *sc_restorer_create(sc_error *error);
void sc_restorer_destroy(sc_restorer *restorer);

/// Writes the levels of `clean`, and spoils `noisy`. A `draft` is quicker and smoother. False if
/// there is no memory.
bool sc_restore(const sc_restorer *restorer, sc_level_planes *noisy, bool draft,
                sc_level_planes *clean);
