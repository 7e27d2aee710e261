// SPDX-License-Identifier: GPL-3.0-or-later
// Takes noise of a known spectrum out of a plane, by shrinking the transforms of sliding blocks.
// It only ever removes: nothing comes out that was not in the plane.
#pragma once

#include "sstv/receive/restore/karhunen_loeve.h"

#include <stdbool.h>

typedef struct {
    int width, height;
    const float *levels;
    const float *variance;   ///< of each pixel, as a multiple of `covariance`
    const float *covariance; ///< along a row, at each distance; down a column noise is white
    /// Near its threshold FM clicks, and clicks are white. They add up to `clicks` times the
    /// variance, and half of that when the variance is `threshold`.
    float clicks, threshold;
    /// An earlier result, which shows what is picture. Without one, what stands out is kept.
    const float *pilot;
    /// A cleaner plane whose edges this one is likely to share, or NULL.
    const float *guide;
} sc_noisy_plane;

typedef struct {
    const sc_klt_basis *across; ///< of size 8 or 16
    int down;                   ///< the same, and no greater
    int step_across, step_down; ///< between blocks; powers of two
    float strength;             ///< the noise is taken to be this many times what is stated
    float blend;                ///< the share of the result, against what `out` already holds
} sc_denoising;

/// `out` may be the pilot. False if there is no memory.
bool sc_denoise(const sc_noisy_plane *plane, const sc_denoising *how, float *out);
