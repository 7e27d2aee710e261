// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/line_check.h"

#include "base/number.h"

#include <math.h>

enum {
    WINDOW = 3 * SC_MS,
    LAG = 3,            ///< the longest at which white still turns by less than half a turn
    MARGIN = 2 * SC_MS, ///< beside a pulse, for the error in its time
    CHECKED_LINES = 32,
};

/// A tone is clear if so much of its power is the same after the lag.
static const double least_coherence = 0.8;

/// A pulse of this strength, where noise has 1, is there even under a carrier.
static const double least_pulse = 4;

/// Further below the threshold than this is the rumble of dull audio, which says nothing.
static const double rumble_hz = 400;

/// The share of a line's picture that may be at sync, beyond one window for a click.
static const double most_at_sync = 0.015;

/// The share of the lines that may be wrong. A frame pulse or a crash spoils a few, and a room's
/// echoes many: those are allowed for after a header that is in tune, as few false ones are.
static const double most_wrong = 0.15, most_wrong_after_header = 0.65, in_tune_hz = 60;

/// Weather fax with a black border has the very shape of a picture. It sends two lines a second, a
/// sloping contour comes within this share of that, and no mode does.
static const double fax_period = 500 * SC_MS, fax_tolerance = 0.006;

/// 1 for a clear tone above `hz`, -1 for one a little below it, and otherwise 0.
static int side_of(const sc_baseband *signal, double start, double hz)
{
    float re[WINDOW + LAG], im[WINDOW + LAG];
    sc_baseband_mix(signal, llround(start), WINDOW + LAG, hz, re, im);
    const sc_complex turn = sc_lag_product(re, im, WINDOW, LAG);
    if (!(hypot(turn.re, turn.im) > least_coherence * sc_lag_product(re, im, WINDOW, 0).re))
        return 0;
    const double above_hz = atan2(turn.im, turn.re) / (2 * M_PI * LAG) * SC_BASEBAND_RATE_HZ;
    return above_hz > 0 ? 1 : above_hz > -rumble_hz ? -1 : 0;
}

static bool is_wrong(const sc_baseband *signal, const sc_sstv_band *band,
                     const sc_sstv_lines *lines, const sc_sstv_line *line)
{
    const double pulse = lines->rhythm.sync_length,
                 threshold_hz = (band->sync + band->black) / 2 + line->offset_hz;
    const int windows = (int)((lines->period - pulse - 2 * MARGIN) / WINDOW);
    int at_sync = 0;
    for (int i = 0; i < windows; i++)
        at_sync += side_of(signal, line->time + pulse + MARGIN + i * WINDOW, threshold_hz) < 0;
    return at_sync > 1 + most_at_sync * windows ||
           (side_of(signal, line->time + (pulse - WINDOW - LAG) / 2, threshold_hz) > 0 &&
            sc_baseband_tone(signal, line->time, (int)pulse, band->sync + line->offset_hz) <
                least_pulse);
}

bool sc_lines_are_false(const sc_baseband *signal, const sc_line_start *start,
                        const sc_sstv_lines *lines)
{
    if (lines->rhythm.am || lines->rhythm.sync_length == 0)
        return false;
    const int last = sc_max(lines->heard_end - 1, 0), first = sc_max(last + 1 - CHECKED_LINES, 0);
    const double period =
        (lines->line[last].time - lines->line[first].time) / sc_max(last - first, 1);
    if (fabs(period / fax_period - 1) < fax_tolerance ||
        (!start->has_header && fabs(period / start->expected_period - 1) > lines->rhythm.tolerance))
        return true;
    int wrong = 0;
    for (int i = first; i < lines->heard_end; i++)
        wrong += (i > 0 && !sc_lines_in_step(lines, i - 1, lines->line[i].time)) ||
                 is_wrong(signal, start->mode->band, lines, &lines->line[i]);
    const bool vouched_for =
        start->has_header && !start->manner.mirrored && fabs(start->offset_hz) < in_tune_hz;
    return wrong > 1 && wrong > (vouched_for ? most_wrong_after_header : most_wrong) *
                                    (lines->heard_end - first);
}
