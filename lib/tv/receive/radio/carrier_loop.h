// SPDX-License-Identifier: GPL-3.0-or-later
// A phase-locked loop that brings an AM vision carrier to rest along I. It also takes away the
// spike that a direct-conversion radio has at 0 Hz.
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double rate_hz;
    size_t block, piece; ///< a piece is about a microsecond, and divides the block
    float q_sign;
    double centre; ///< this and all frequencies are in turns a sample
    double frequency, correction, mean_frequency;
    double wander; ///< the variance of the frequency
    double turns;  ///< the carrier's phase at the start of the next block
    double coherence;
    float mean; ///< the carrier's amplitude, averaged over some lines
    int blocks; ///< so far, up to the longest of the averages
    bool in_phase;
    double complex spike, spike_estimate, spike_gain;
    double spike_doubt;
    bool spike_known;
    int until_gain;
} sc_tv_carrier_loop;

/// It pulls in a carrier within 300 kHz of `carrier_hz`. A block should last about 30 us.
sc_tv_carrier_loop sc_tv_carrier_loop_start(double carrier_hz, bool mirrored, double rate_hz,
                                            size_t block);

/// Starts from a spike, in I and Q, that has been measured already. Zero tells it nothing.
void sc_tv_carrier_loop_know_spike(sc_tv_carrier_loop *loop, const float spike[2]);

/// Takes a block of I and Q pairs. If `in_phase` is cleared first, it takes up their phase at once.
void sc_tv_carrier_loop_run(sc_tv_carrier_loop *loop, const float *radio, float *i, float *q);

double sc_tv_carrier_loop_hz(const sc_tv_carrier_loop *loop);

enum { SC_MOST_PIECES = 128 };
