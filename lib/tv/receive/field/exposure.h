// SPDX-License-Identifier: GPL-3.0-or-later
// What the sync's height cannot tell about the picture's levels. Many sources have too small a
// sync, which the burst or the peaks of the picture give away; and many have no set-up.
#pragma once

#include "tv/receive/field/field.h"

/// All zero knows nothing.
typedef struct {
    float peak; ///< the brightest in the last field, going by the sync; 1 is white
    float held_peak;
    bool small_sync; ///< that has been too bright to believe
    bool no_setup;   ///< 525 lines with black at blanking
    float trim;      ///< multiplies the gain that the sync's height gives
} sc_exposure;

/// `burst` is the burst's strength going by the sync, where 1 is the standard's, or 0 for none.
void sc_exposure_meter(sc_exposure *exposure, const sc_tv_field *field, float burst);
