// SPDX-License-Identifier: GPL-3.0-or-later
// Doubles a sample rate. A radio's I and Q hold twice the bandwidth that real samples do, so the
// video from a narrow capture needs a higher rate than the capture had.
#pragma once

#include "base/error.h"

typedef struct sc_tv_doubler sc_tv_doubler;

/// For blocks of `block` samples, each of one float, or of two for I and Q.
sc_tv_doubler *sc_tv_doubler_create(size_t floats, size_t block, sc_error *error);
void sc_tv_doubler_destroy(sc_tv_doubler *doubler);

/// Returns two blocks, which are good until the next call.
float *sc_tv_doubler_run(sc_tv_doubler *doubler, const float *in);
