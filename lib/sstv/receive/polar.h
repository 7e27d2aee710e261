// SPDX-License-Identifier: GPL-3.0-or-later
// The baseband as frequency and envelope, which is how it passes between the three separate blocks.
#pragma once

#include "sstv/receive/baseband_block.h"

#include <stdint.h>

typedef struct {
    float hz[SC_BLOCK];
    float envelope[SC_BLOCK];
} sc_polar_block;

/// What each conversion carries from one block to the next. Both start zeroed.
typedef struct {
    float re, im;
} sc_to_polar;

typedef struct {
    uint32_t phase;
} sc_from_polar;

/// Frequencies are taken within half the rate of the centre, so that noise throws them both ways.
void sc_polar_of(sc_to_polar *state, const sc_baseband_block *in, sc_polar_block *out);

/// A value that is not a number, or is absurd, gives silence.
void sc_baseband_of(sc_from_polar *state, const sc_polar_block *in, sc_baseband_block *out);
