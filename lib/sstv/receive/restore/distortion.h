// SPDX-License-Identifier: GPL-3.0-or-later
// The aliases of clipped audio. They follow the picture's tone, and may disturb neither the
// envelope nor the sync pulses, so they have to be measured in the picture itself.
#pragma once

#include "sstv/receive/demodulate/level_planes.h"
#include "sstv/receive/sync/time_base.h"

typedef enum {
    SC_UNDISTORTED,     ///< all the fine detail is real
    SC_MAYBE_DISTORTED, ///< fine detail of colour is not believed: pictures have next to none
    SC_ALIASED,         ///< nor is that of brightness
} sc_distortion;

/// Clipping shows as a third harmonic on the sync pulses, unless noise hides it.
sc_distortion sc_distortion_of(const sc_baseband *signal, const sc_time_base *base, double snr_db);

/// Raises the variances by whatever the fine detail has beyond them.
void sc_allow_for_distortion(sc_level_planes *planes, sc_distortion distortion);
