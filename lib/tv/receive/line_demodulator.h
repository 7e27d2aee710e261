// SPDX-License-Identifier: GPL-3.0-or-later
// Takes one locked line of composite video to the raster's pixels, and brings its colour
// subcarrier down to baseband. It knows nothing of the lines around it: that is the comb's job.
#pragma once

#include "kernels/tv_colour.h"
#include "tv/receive/lock/colour_lock.h"

/// The width of every standard's raster.
enum { SC_TV_WIDTH = 720 };

/// Pixels of the back porch that come before the picture, for SECAM's filters to settle on, and of
/// the front porch after it, until the chroma filter has given the last of the picture.
enum { SC_TV_LEAD = 64, SC_TV_TAIL = 16, SC_TV_SPAN = SC_TV_LEAD + SC_TV_WIDTH + SC_TV_TAIL };

/// Composite video at the pixel rate, as parts of the range from black to white.
typedef struct {
    float video[SC_TV_SPAN];
    sc_tv_colour colour;
    int ident;
    float strength;                ///< of the colour, where 1 is right
    double turns, turns_per_pixel; ///< the subcarrier's phase at video[0]; SECAM's bell's
    double pixel_hz;               ///< by the signal's own clock
} sc_sampled_line;

/// Levels are parts of the range from black to white.
typedef struct {
    /// The luma has all of the colour's band taken out. In PAL and NTSC that is u and v times their
    /// carriers. SECAM has only the one of u and v that the line carries.
    float planes[SC_TV_LINE_PLANES][SC_TV_WIDTH];
    sc_tv_colour colour;
    int ident;
} sc_demodulated_line;

typedef struct sc_tv_line_demodulator sc_tv_line_demodulator;

sc_tv_line_demodulator *sc_tv_line_demodulator_create(const sc_tv_standard *standard,
                                                      double rate_hz, sc_error *error);
void sc_tv_line_demodulator_destroy(sc_tv_line_demodulator *demodulator);

/// Serves every standard with the lines of the one it was made for. `gain` brings the line to
/// volts, in which black is `black_v`.
void sc_tv_line_demodulator_sample(const sc_tv_line_demodulator *demodulator,
                                   const sc_locked_line *line, const sc_colour_reference *colour,
                                   float gain, float black_v, sc_sampled_line *out);

void sc_tv_line_demodulator_run(sc_tv_line_demodulator *demodulator, const sc_sampled_line *line,
                                sc_demodulated_line *out);

/// The RMS noise in the sync's tip at the pixel rate, as a part of the sync's height. Unlike a
/// line's `noise`, it takes in the high frequencies, where FM's is.
float sc_tv_line_demodulator_noise(const sc_tv_line_demodulator *demodulator,
                                   const sc_locked_line *lines, int count);
