// SPDX-License-Identifier: GPL-3.0-or-later
// Composite video to frames, for any standard. With no signal it goes on giving frames, of snow.
#pragma once

#include "picture/run.h"
#include "tv/standard.h"

typedef struct sc_composite_decoder sc_composite_decoder;

/// `standard` may be "auto". A named one fixes the number of lines, the colour system and the
/// black level; whether the scan is interlaced is always taken from the signal.
sc_composite_decoder *sc_composite_decoder_create(const char *standard, double rate_hz,
                                                  sc_error *error);
void sc_composite_decoder_destroy(sc_composite_decoder *decoder);

/// Whether the gain follows the signal; otherwise the input is taken as volts. At first on.
void sc_composite_decoder_set_agc(sc_composite_decoder *decoder, bool agc);

/// Whether still parts of a noisy picture are averaged over frames. At first on.
void sc_composite_decoder_set_denoise(sc_composite_decoder *decoder, bool denoise);

/// "fast", as at first, parts luma from chroma within a field, and "best" across fields and frames.
bool sc_composite_decoder_set_quality(sc_composite_decoder *decoder, const char *quality,
                                      sc_error *error);

/// Takes samples up to the end of a frame, and says how many. It takes none until that is read.
size_t sc_composite_decoder_write(sc_composite_decoder *decoder, const float *video, size_t count);

/// Says that the input has ended. If no frame has been whole, there is one more to read, made of
/// whatever came.
void sc_composite_decoder_finish(sc_composite_decoder *decoder);

/// Gives a whole frame. In its report, `mode` is the standard, or empty if there is no signal;
/// `complete` says that every row was received in lock; and `snr_db` is black to white over the
/// RMS noise in 6 MHz.
bool sc_composite_decoder_read(sc_composite_decoder *decoder, sc_run *run);

/// What the signal itself is, whatever standard was named.
typedef struct {
    const sc_tv_standard *standard; ///< the nearest; NULL until lines and a field sync are in lock
    double line_hz;
    double field_lines;
    bool inverted;
    bool disagrees; ///< with the named standard
} sc_composite_signal;

/// As of the last field.
sc_composite_signal sc_composite_decoder_signal(const sc_composite_decoder *decoder);
