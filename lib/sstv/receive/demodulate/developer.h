// SPDX-License-Identifier: GPL-3.0-or-later
// Makes the finished picture, once all of its lines are in.
#pragma once

#include "picture/run.h"
#include "sstv/planes.h"
#include "sstv/receive/demodulate/time_base.h"

typedef struct {
    sc_sstv_range range;
    bool restore, combine, plain;
} sc_development;

typedef struct sc_developer sc_developer;

sc_developer *sc_developer_create(sc_error *error);
void sc_developer_destroy(sc_developer *developer);

/// Fits the time base, paints the received rows of `picture`, and measures the SNR, tuning and
/// clock for `report`. Carriers are taken out of the signal itself. False if there is no memory.
bool sc_develop(sc_developer *developer, const sc_development *how, sc_baseband *signal,
                sc_time_base *base, sc_pixel *picture, sc_report *report);
