// SPDX-License-Identifier: GPL-3.0-or-later
// The stretch of one channel that the tuner looks at in each step, and the tools that work on it.
//
//     | margin | hop: becomes audio | margin |        look-ahead: only informs        |
//     \_______________ block ________________/
//
// Frequencies are from the middle of the channel, and times from the middle of the window.
#pragma once

#include "base/error.h"

enum {
    SC_CHANNEL_RATE_HZ = 24000,
    SC_CHANNEL_EDGE_HZ = 9000, ///< the channel is flat to here: FM of 5 kHz deviation fits
    SC_WINDOW = 16384,         ///< 0.68 s: a header is recognised before its last leader is heard
    SC_WINDOW_BLOCK = 8192,
    SC_WINDOW_MARGIN = 1024, ///< takes up the ends of the filters
    SC_WINDOW_HOP = SC_WINDOW_BLOCK - 2 * SC_WINDOW_MARGIN,
};

#define SC_HOP_S ((double)SC_WINDOW_HOP / SC_CHANNEL_RATE_HZ)

typedef struct {
    float i[SC_WINDOW], q[SC_WINDOW];
} sc_window;

static inline double sc_window_time_s(double sample)
{
    return (sample - SC_WINDOW / 2.0) / SC_CHANNEL_RATE_HZ;
}

/// A frequency that changes steadily, as a Doppler shift does over a second.
typedef struct {
    double hz, hz_per_s;
} sc_chirp;

/// Copies the first `count` samples with the chirp brought to 0 Hz. `turns`, unless it is NULL, is
/// a further phase to take from each. `out` may be `in`.
void sc_window_mix(const sc_window *in, sc_chirp chirp, const float *turns, int count,
                   sc_window *out);

/// Fourier transforms of every size up to a window's.
typedef struct sc_transforms sc_transforms;

sc_transforms *sc_transforms_create(sc_error *error);
void sc_transforms_destroy(sc_transforms *transforms);

/// In place. A round trip multiplies by `size`.
void sc_transform(sc_transforms *transforms, float *re, float *im, int size);
void sc_transform_back(sc_transforms *transforms, float *re, float *im, int size);

/// The spectrum of `length` samples about `centre` under `taper`, with its phases taken at the
/// centre. `size` bins, which may be more than `length`.
void sc_transform_frame(sc_transforms *transforms, const sc_window *window, int centre,
                        const float *taper, int length, float *re, float *im, int size);

/// The Hann window, with its peak of 1 at length / 2.
void sc_hann(float *taper, int length);

/// Where a peak lies between its neighbours, from -0.5 to 0.5.
double sc_peak_offset(double before, double peak, double after);

/// Scales each bin of a block's spectrum by a gain that depends on its distance from 0 Hz.
/// `gains` has SC_WINDOW_BLOCK / 2 + 1 entries.
void sc_block_shape(float *re, float *im, const float *gains);

#define SC_BLOCK_BIN_HZ ((double)SC_CHANNEL_RATE_HZ / SC_WINDOW_BLOCK)
