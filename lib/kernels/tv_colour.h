// SPDX-License-Identifier: GPL-3.0-or-later
// The steps from a line of composite video, already at the pixel rate, to its pixels. Levels are
// parts of the range from black to white.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

/// video[x] becomes (video[x] - black - slope * x) * gain, kept within -1 to 2.
SC_KERNEL(void, sc_tv_set_levels, float *video, float black, float slope, float gain, size_t count);

/// The product detectors: u is twice the video times the sine, and v times the cosine.
SC_KERNEL(void, sc_tv_mix, const float *video, const float *sine, const float *cosine, float *u,
          float *v, size_t count);

/// The planes of a demodulated line lie `stride` floats apart, in this order.
enum { SC_TV_LUMA, SC_TV_U, SC_TV_V, SC_TV_U_CARRIER, SC_TV_V_CARRIER, SC_TV_LINE_PLANES };

/// Takes the colour out of the luma, as a notch would. The gains scale u and v up, and their
/// carriers down to match. `in` is the video, u, v, the sine and the cosine.
SC_KERNEL(void, sc_tv_notch, const float *const in[SC_TV_LINE_PLANES], float u_gain, float v_gain,
          float *line, size_t stride, size_t count);

/// Gives back to the luma what `line` has in u and v but its neighbours have not, wherever they
/// are alike: to the degree 1 / (1 + sensitivity * their squared difference). Writes y, u and v.
SC_KERNEL(void, sc_tv_comb, const float *above, const float *line, const float *below,
          float sensitivity, float *row, size_t stride, size_t count);

/// Gives `values` the share `part` of the mean of two other lines' values.
SC_KERNEL(void, sc_tv_blend, const float *above, const float *below, float part, float *values,
          size_t count);

/// From y, u and v to opaque RGBA words.
SC_KERNEL(void, sc_tv_to_pixels, const float *row, size_t stride, void *pixels, size_t count);
