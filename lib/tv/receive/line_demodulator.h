// SPDX-License-Identifier: GPL-3.0-or-later
// Takes one locked line of composite video to the raster's pixels, and brings its colour
// subcarrier down to baseband. It knows nothing of the lines around it: that is the comb's job.
#pragma once

#include "tv/receive/lock/colour_lock.h"

/// The width of every standard's raster.
enum { SC_TV_WIDTH = 720 };

/// Levels are parts of the range from black to white.
typedef struct {
    sc_tv_colour colour;
    int ident;
    float luma[SC_TV_WIDTH]; ///< with all of the colour's band taken out
    /// PAL and NTSC: what was taken out is u * u_carrier + v * v_carrier.
    /// SECAM: only the one of u and v that the line carries.
    float u[SC_TV_WIDTH], v[SC_TV_WIDTH];
    float u_carrier[SC_TV_WIDTH], v_carrier[SC_TV_WIDTH];
} sc_demodulated_line;

typedef struct sc_tv_line_demodulator sc_tv_line_demodulator;

sc_tv_line_demodulator *sc_tv_line_demodulator_create(const sc_tv_standard *standard,
                                                      double rate_hz, sc_error *error);
void sc_tv_line_demodulator_destroy(sc_tv_line_demodulator *demodulator);

/// Serves every standard in the family of the one it was made for. `gain` brings the line to volts.
void sc_tv_line_demodulator_run(sc_tv_line_demodulator *demodulator, const sc_locked_line *line,
                                const sc_colour_reference *colour, float gain,
                                sc_demodulated_line *out);
