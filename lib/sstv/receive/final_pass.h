// SPDX-License-Identifier: GPL-3.0-or-later
// Makes the finished picture, once all of its lines are in.
#pragma once

#include "picture/run.h"
#include "sstv/receive/sync/time_base.h"

typedef struct {
    bool restore, combine;
    bool full_range, studio_range; ///< with neither, or both, the picture's own levels decide
    bool plain;                    ///< take each line as it comes, and clean nothing
    double audio_rate_hz;          ///< at which any clipping left its aliases; 0 if not known
} sc_picture_options;

typedef struct sc_final_pass sc_final_pass;

sc_final_pass *sc_final_pass_create(sc_error *error);
void sc_final_pass_destroy(sc_final_pass *pass);

/// Fits the time base, paints the received rows of `picture`, and adds what it measured to
/// `report`. False if there is no memory.
bool sc_final_pass_run(sc_final_pass *pass, const sc_picture_options *how,
                       const sc_baseband *history, sc_time_base *base, sc_pixel *picture,
                       sc_report *report);
