// SPDX-License-Identifier: GPL-3.0-or-later
// The passes of a picture scaler, in 16 bits. Between them a channel is (byte - 128) * 128, which
// leaves room for a Lanczos filter's overshoot. Rows are filtered across a band at a time, so that
// a whole vector takes one weight.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>
#include <stdint.h>

enum {
    SC_SCALE_ONE = 1 << 14, ///< what the weights of one output add up to
    SC_SCALE_BAND = 4,
    SC_SCALE_COLUMN = 4 * SC_SCALE_BAND, ///< the channels of one pixel from each row of a band
};

/// Held twice, since processors fill a vector from 32 bits of memory at no cost, but not from 16.
typedef struct {
    int16_t twice[2];
} sc_scale_weight;

/// Mixes `taps` rows of `count` bytes, which start `stride` bytes apart.
SC_KERNEL(void, sc_scale_down, const uint8_t *rows, size_t stride, const sc_scale_weight *weights,
          size_t taps, int16_t *out, size_t count);

/// Finishes a row that needs no filter across.
SC_KERNEL(void, sc_scale_to_bytes, const int16_t *row, uint8_t *bytes, size_t count);

/// Makes `count` columns of a band from its rows.
SC_KERNEL(void, sc_scale_interleave, const int16_t *const rows[SC_SCALE_BAND], int16_t *band,
          size_t count);

/// Makes `count` pixels in each row. Pixel x mixes `taps` columns from first[x], by weights of its
/// own.
SC_KERNEL(void, sc_scale_across, const int16_t *band, const int *first,
          const sc_scale_weight *weights, size_t taps, uint8_t *const rows[SC_SCALE_BAND],
          size_t count);
