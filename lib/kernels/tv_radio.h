// SPDX-License-Identifier: GPL-3.0-or-later
// The detectors of AM and FM television.
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

typedef struct {
    float spike_re, spike_im;      ///< taken off first
    float q_sign;                  ///< -1 mirrors the spectrum, before that
    float turns, turns_per_sample; ///< of the oscillator, both within a turn of 0
} sc_tv_mixer;

/// Turns pairs of I and Q back by an oscillator, and parts them. Wild samples become 0. `sums` gets
/// those of i, of q, and of q times the oscillator's cosine and sine. `count` is a multiple of 8.
SC_KERNEL(void, sc_tv_turn_back, const float *radio, const sc_tv_mixer *mixer, float *i, float *q,
          float sums[4], size_t count);

/// sums[k] is that of the k-th run of `piece` samples, which is a multiple of 8.
SC_KERNEL(void, sc_tv_sum_pieces, const float *in, size_t piece, float *sums, size_t pieces);

/// Turns i and q back by a phasor that runs straight from one entry of `re` and `im` to the next
/// in each piece, a multiple of 8 samples.
SC_KERNEL(void, sc_tv_follow_phasor, const float *const in[2], const float *re, const float *im,
          size_t piece, float *const out[2], size_t pieces);

/// out = sign * (i + out), where an i under `least` is replaced by the one before it.
SC_KERNEL(void, sc_tv_add_blanked, const float *i, float least, float sign, float *out,
          size_t count);

/// samples = gain * samples + offset.
SC_KERNEL(void, sc_tv_scale, float *samples, float gain, float offset, size_t count);

/// moments[0] is the sum of |z|^2, and moments[1] that of its square, with z scaled by `gain`.
SC_KERNEL(void, sc_tv_moments, const float *i, const float *q, float gain, float moments[2],
          size_t count);

/// The dot product of complex samples with complex taps. `taps` is `count` real parts, and then
/// the imaginary. `q` is NULL for a real signal. `count` is a multiple of 16.
SC_KERNEL(void, sc_tv_complex_dot, const float *taps, const float *i, const float *q, float sum[2],
          size_t count);
