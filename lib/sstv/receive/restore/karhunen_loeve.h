// SPDX-License-Identifier: GPL-3.0-or-later
// The transform along a row for one block of the denoiser.
//
// The noise of FM is the slope of white noise. A cosine transform cuts it off at the block's ends,
// and that spreads the strong high frequencies over the weak low ones, where the picture is. This
// basis is the one in which the picture and that noise are both uncorrelated. For white noise it is
// the cosine transform.
#pragma once

#include "kernels/shrink.h"

#include <stdbool.h>

typedef struct {
    int size;
    /// Coefficient u of a block is the sum of analysis[u][x] times its pixels; 0 is the mean.
    float analysis[SC_MOST_BLOCK][SC_MOST_BLOCK];
    float synthesis[SC_MOST_BLOCK][SC_MOST_BLOCK]; ///< pixel x is the sum over u
} sc_klt_basis;

/// For the noise of FM, or else for white noise.
void sc_klt_basis_init(sc_klt_basis *basis, int size, bool fm);

/// The variance of coefficient u, for noise with this covariance at each distance.
float sc_klt_basis_noise(const sc_klt_basis *basis, int u, const float *covariance);
