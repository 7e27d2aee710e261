// SPDX-License-Identifier: GPL-3.0-or-later
// What a step that cleans the baseband is told of the picture in it. The steps work in place, on
// the samples as they were heard, whichever the sideband.
#pragma once

#include "sstv/receive/baseband.h"

typedef struct {
    int64_t start, end; ///< within the signal

    double cycle;         ///< samples from a point of the picture to the one below it
    double snr_db;        ///< as the guard bands have it
    double pulse_snr_db;  ///< which echoes lower too; NaN without pulses
    double audio_rate_hz; ///< 0 if it is not known
} sc_passage;

/// False if it found nothing to do, or had no memory, and so changed nothing.
typedef bool sc_cleaner(sc_baseband *signal, const sc_passage *passage);
