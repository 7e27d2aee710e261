// SPDX-License-Identifier: GPL-3.0-or-later
// Tries a tuning on some samples, and says what the sync then looks like.
#pragma once

#include "tv/receive/radio/front_end.h"

typedef struct {
    const float *radio; ///< pairs of I and Q
    size_t count;
    sc_atv_rates rates;
} sc_atv_capture;

enum { SC_TRIAL_FIELD_SYNCS = 3 };

typedef struct {
    bool locked; ///< to lines and to a field sync. If not, the rest means nothing
    bool inverted;
    const sc_tv_standard *raster;
    double seen;                              ///< the part of the lines that had a sync
    double blanking, height;                  ///< at the detector's output, turned upright
    double noise;                             ///< as a part of that height
    double overshoot;                         ///< of the sync's edges, likewise
    double carrier_hz;                        ///< AM
    size_t field_syncs[SC_TRIAL_FIELD_SYNCS]; ///< where they start in the capture
    int field_sync_count;
} sc_atv_trial;

sc_atv_trial sc_atv_try(const sc_atv_capture *capture, const sc_atv_tuning *tuning);
