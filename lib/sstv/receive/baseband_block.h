// SPDX-License-Identifier: GPL-3.0-or-later
// The receiver's one form of the signal: complex samples about the middle of the picture band, at
// one rate whatever the audio's.
#pragma once

enum {
    SC_BASEBAND_RATE_HZ = 8000,
    SC_MS = SC_BASEBAND_RATE_HZ / 1000, ///< samples in a millisecond
    /// Every stage works in blocks of this size, so that none depends on how its input was cut.
    SC_BLOCK = 20 * SC_MS,
};

/// The middle of the picture band.
#define SC_CENTRE_HZ 1900.0

/// The width of the noise that a radio's audio carries.
#define SC_NOISE_BAND_HZ 3100.0

/// Larger samples are dropped, so that a fourth power still fits a float.
#define SC_LOUDEST 1e6f

/// Smaller samples are silence, so that no arithmetic meets a denormal number.
#define SC_QUIETEST 1e-8f

typedef struct {
    float re[SC_BLOCK], im[SC_BLOCK];
} sc_baseband_block;
