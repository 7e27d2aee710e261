// SPDX-License-Identifier: GPL-3.0-or-later
// Where a sender puts the parts of a line. Lengths are in samples, at the proper speed.
#pragma once

#include "sstv/receive/rhythm.h"

typedef enum {
    SC_NO_PAUSE,
    SC_PAUSE_BEFORE_PULSE,
    SC_PAUSE_BEFORE_ROW, ///< which is another place only where the pulse is in mid row, as in
                         ///< Scottie
} sc_pause_place;

typedef struct {
    const sc_sstv_mode *mode;
    double pixel_stretch; ///< a pixel's length over its proper length; the tones keep theirs
    sc_pause_place pause_place;
    double pause; ///< on average
} sc_line_layout;

typedef struct {
    int line;     ///< of its cycle
    double after; ///< from the start of that line's pulse
    double length;
} sc_segment_place;

static inline sc_line_layout sc_proper_layout(const sc_sstv_mode *mode)
{
    const sc_line_layout layout = {mode, 1, SC_NO_PAUSE, 0};
    return layout;
}

/// The layouts whose lines have this length for slow or fast pixels alone, and for a pause alone.
sc_line_layout sc_stretched_layout(const sc_sstv_mode *mode, double period);
sc_line_layout sc_paused_layout(const sc_sstv_mode *mode, double period, sc_pause_place place);

sc_rhythm sc_layout_rhythm(const sc_line_layout *layout);
sc_segment_place sc_layout_place(const sc_line_layout *layout, int segment);
