// SPDX-License-Identifier: GPL-3.0-or-later
// Noise reduction on rows of y, u and v, whose planes lie `stride` floats apart.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

enum { SC_TV_MOVEMENT_WINDOW = 16 };

/// Adds `weight` times the square of the sum of now - before over the window about each pixel.
/// Noise mostly cancels in that sum, and movement does not. `scratch` has two windows over `count`.
SC_KERNEL(void, sc_tv_add_movement, const float *now, const float *before, float weight,
          float *movement, float *scratch, size_t count);

/// A recursive mean of `row` in `mean`, whose fourth plane counts the frames in it, up to `most`.
/// Where `movement` reaches 1 it starts afresh.
SC_KERNEL(void, sc_tv_average, const float *row, const float *movement, float most, float *mean,
          size_t stride, size_t count);

/// Coring: takes away a value's difference from the binomial mean of it and four neighbours,
/// unless that stands out of the noise, whose power is `noise` over `frames`.
SC_KERNEL(void, sc_tv_core, const float *const in[5], const float *frames, float noise, float *out,
          size_t count);
