// SPDX-License-Identifier: GPL-3.0-or-later
// What several sources show at one moment, all on one raster.
#pragma once

#include "picture/run.h"

#define SC_MAX_SOURCES 8

typedef struct {
    sc_run frame; ///< the raster, time and rate that they share; it has no pixels
    struct {
        const sc_pixel *pixels; ///< NULL until the source has a frame
        sc_report report;
        bool sending; ///< it has started, and has not stopped
    } sources[SC_MAX_SOURCES];
} sc_frame_set;
