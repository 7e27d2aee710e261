// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/fax_phasing.h"

#include "base/number.h"

#include <string.h>

/// Fewer white lines than this may be the top of the picture.
enum { LEAST_PHASING_LINES = 3 };

/// A strength that noise, which has 1, and a picture's other tones do not reach on average.
static const double least_white = 3;

/// White is by far the strongest tone all along the line.
static bool is_white(const sc_time_base *base, const sc_baseband *signal, int line)
{
    enum { WINDOW = 8 * SC_MS, PARTS = 4 };
    const sc_timed_line *here = &base->line[line];
    const int windows = (int)(base->rhythm.period - base->rhythm.sync_length) / WINDOW / PARTS;
    for (int part = 0; part < PARTS; part++) {
        double white = 0;
        for (int i = 0; i < windows; i++)
            white += sc_baseband_tone(
                signal, here->time + base->rhythm.sync_length + (part * windows + i) * WINDOW,
                WINDOW, base->mode->band->white + here->offset_hz);
        if (white < least_white * windows)
            return false;
    }
    return true;
}

void sc_drop_phasing_lines(sc_time_base *base, const sc_baseband *signal)
{
    base->end = sc_min(base->end, base->rhythm.lines);
    if (base->mode->header != SC_SSTV_PHASING)
        return;
    const sc_sstv_mode *proper = sc_sstv_received_mode_named(base->mode->name, NULL);
    const int most = sc_rhythm_form(proper)->height - proper->height;
    int white = 0;
    while (white < most && base->first + white < base->end &&
           is_white(base, signal, base->first + white))
        white++;
    white = white < LEAST_PHASING_LINES ? 0 : white;
    const int count = base->end - base->first - white;
    if (white == 0 && count > proper->height)
        return;
    const int first = white > 0 ? 0 : sc_max(sc_min(base->first, proper->height - count), 0);
    memmove(base->line + first, base->line + base->first + white,
            (size_t)count * sizeof *base->line);
    sc_time_base_start(base, proper, base->manner);
    base->first = first;
    base->end = sc_min(first + count, proper->height);
}
