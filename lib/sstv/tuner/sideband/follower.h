// SPDX-License-Identifier: GPL-3.0-or-later
// Keeps a sideband's tuning. Every change of it shows in the picture, so it stays quite still until
// the sync pulses prove that the signal is moving.
#pragma once

#include "sstv/tuner/sideband/finder.h"

/// Its frequencies are from the middle of the input, at the middle of the window.
typedef struct {
    int side;
    bool certain;     ///< it came from a header or from pulses
    sc_chirp carrier; ///< a Kalman filter's estimate
    double variance_hz, covariance, variance_slope;
    bool moving;
    double tuned_hz; ///< at the start of the hop that is heard next
    double turns;    ///< the oscillator's phase there
    double no_pulse_s;
} sc_sideband_follower;

sc_sideband_follower sc_sideband_follower_start(sc_sideband_signal signal, double channel_hz);

/// Moves on by a hop.
void sc_sideband_follower_advance(sc_sideband_follower *follower);

void sc_sideband_follower_take(sc_sideband_follower *follower,
                               const sc_sideband_agreement *agreement, double channel_hz);

/// The oscillator for this window's hop, from the middle of the channel. Its phase at the middle
/// of the window is put in `turns`. Call it once in each hop.
sc_chirp sc_sideband_follower_tune(sc_sideband_follower *follower, double channel_hz,
                                   double *turns);
