// SPDX-License-Identifier: GPL-3.0-or-later
// A polyphase filter that makes a group of neighbouring outputs at once. The lanes read consecutive
// inputs, although their places are not one input apart; each lane's weights are shifted to make up
// the difference. That costs a tap or two, and needs no gather and no sum across lanes.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>
#include <stdint.h>

enum {
    SC_ROW_GROUP = 8,
    SC_ROW_PHASE_BITS = 6,
    SC_ROW_PHASES = 1 << SC_ROW_PHASE_BITS,
    SC_ROW_TAP_STEP = 4,
};

/// A filter, and its way along one row. Places are in inputs, with 32 bits of fraction.
typedef struct {
    const float *weights; ///< [SC_ROW_PHASES][taps][SC_ROW_GROUP]
    size_t taps;          ///< a multiple of SC_ROW_TAP_STEP
    int64_t place;        ///< of the first group, which reads taps + SC_ROW_GROUP inputs from there
    int64_t stride;       ///< from one group to the next
} sc_row_pass;

/// Writes whole groups, so `out` must have room for `count` rounded up.
SC_KERNEL(void, sc_resample_row, const sc_row_pass *pass, const float *in, float *out,
          size_t count);

/// The same for two rows, in less time than two calls.
SC_KERNEL(void, sc_resample_rows, const sc_row_pass *pass, const float *const in[2],
          float *const out[2], size_t count);

/// Resamples luma and two planes of chroma, and writes luma + first * sine + second * cosine.
/// It too reads and writes whole groups.
SC_KERNEL(void, sc_resample_to_composite, const sc_row_pass *luma, const sc_row_pass *chroma,
          const float *const planes[3], const float *sine, const float *cosine, float *out,
          size_t count);
