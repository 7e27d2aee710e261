// SPDX-License-Identifier: GPL-3.0-or-later
// The Robot 400's picture memory, with the converters on either side of it.
#pragma once

#include "picture/picture.h"

#define SC_SCAN_MEMORY_MOST_SIDE 512

typedef struct {
    int pixels, lines, bits;
} sc_scan_memory_size;

/// The video amplifier in front of the analogue-to-digital converter.
typedef struct {
    double brightness; ///< added, as a fraction of black to white
    double contrast;   ///< the gain about middle grey
} sc_video_gain;

/// Code 0 is black.
typedef struct {
    sc_scan_memory_size size;
    uint8_t codes[SC_SCAN_MEMORY_MOST_SIDE][SC_SCAN_MEMORY_MOST_SIDE];
} sc_scan_memory;

/// Quantises a row of pixels into a line. The row is drawn across `stretch` times the memory's
/// width, and whatever it does not reach is black.
void sc_scan_memory_write(sc_scan_memory *memory, int line, const sc_pixel *row, int count,
                          double stretch, sc_video_gain gain);

/// Four bars from black to white, from this line to the last.
void sc_scan_memory_write_grey_scale(sc_scan_memory *memory, int first_line);

/// Gives each pixel of a line `repeats` times.
void sc_scan_memory_read(const sc_scan_memory *memory, int line, bool reverse, int repeats,
                         sc_pixel *row);

/// Fills `memory`, at its own size and depth, from another.
void sc_scan_memory_copy(sc_scan_memory *memory, const sc_scan_memory *from);
