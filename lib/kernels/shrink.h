// SPDX-License-Identifier: GPL-3.0-or-later
// Shrinks the transforms of blocks that slide over a plane, and adds up what they give back.
#pragma once

#include "kernels/support/kernel.h"

enum { SC_MOST_BLOCK = 16, SC_SHRINK_GROUP = 8 };

typedef struct {
    int across, down; ///< a block's size: each 8 or 16
    int step_down;    ///< between blocks
    /// Pixel x of block b lies at place[x] + b in a row, so that the same pixel of neighbouring
    /// blocks lies side by side. `blocks` is a multiple of SC_SHRINK_GROUP.
    int place[SC_MOST_BLOCK], blocks;
    int stride, rows;

    /// Without a `pilot`, what stands out of the noise is kept; with one, the gain is Wiener's.
    /// What a `guide` explains is left alone. Either may be NULL.
    const float *levels, *variance, *pilot, *guide;
    float *sum;    ///< the weighted blocks are added to it
    float *weight; ///< is set, at b in each row, to the weight of the blocks in column b

    /// The transform across, [u][x], whose rows are even and odd in turn. Down it is the cosine's.
    const float (*analysis)[SC_MOST_BLOCK], (*synthesis)[SC_MOST_BLOCK];
    float noise[SC_MOST_BLOCK]; ///< in each coefficient across, for a variance of 1
    float clicks, threshold;    ///< white noise of clicks * variance^2 / (variance + threshold)
    float window_down[SC_MOST_BLOCK];
} sc_shrinkage;

SC_KERNEL(void, sc_shrink_blocks, const sc_shrinkage *job);
