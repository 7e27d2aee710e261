// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/frame_pulse.h"

#include "base/number.h"
#include "sstv/receive/sync/sync_evidence.h"

#include <math.h>

typedef enum { NO_PULSE, SHORT_PULSE, LINE_LONG_PULSE } pulse_kind;

/// The line pulses that a frame pulse is held against.
enum { ORDINARY_LINES = 3 };

/// A little more than the old modes' clocks may be out, and far less than they differ.
static const double frame_tolerance = 0.04;

/// Shares of a line pulse that a frame pulse reaches: of its amplitude in AM, where black is at
/// most three quarters, and of its strength in FM. Noise has a strength of 1.
static const double least_am_share = 0.85, least_fm_share = 0.5, least_strength = 3.5;

/// The mean likeness to sync of a span, taken in pieces of a line pulse's length.
static double likeness(const sc_baseband *signal, const sc_rhythm *rhythm, double offset_hz,
                       double start, double length)
{
    const int piece = (int)rhythm->sync_length, pieces = sc_max((int)(length / piece), 1);
    double sum = 0;
    for (int i = 0; i < pieces; i++)
        sum += rhythm->am ? sc_baseband_amplitude(signal, start + i * piece, piece)
                          : sc_baseband_tone(signal, start + i * piece, piece,
                                             rhythm->sync_hz + offset_hz);
    return sum / pieces;
}

static pulse_kind pulse_at(const sc_baseband *signal, const sc_rhythm *rhythm, double offset_hz,
                           double start, double ordinary)
{
    // Every frame pulse lasts for over a quarter of a line.
    const double video = start + rhythm->sync_length, quarter = rhythm->period / 4;
    double sync = 0;
    for (int i = 0; i < ORDINARY_LINES; i++) {
        double most = 0;
        for (int late = -SC_CELL; late <= SC_CELL; late += SC_CELL / 2)
            most = fmax(
                most, likeness(signal, rhythm, offset_hz, ordinary + i * rhythm->period + late, 0));
        sync += most / ORDINARY_LINES;
    }
    const double least =
        rhythm->am ? least_am_share * sync : fmax(least_fm_share * sync, least_strength);
    if (likeness(signal, rhythm, offset_hz, video, quarter) <= least)
        return NO_PULSE;
    return likeness(signal, rhythm, offset_hz, start + 3 * quarter, quarter) > least
               ? LINE_LONG_PULSE
               : SHORT_PULSE;
}

/// The mode without a header that has these lines and this kind of frame pulse, or the nearest.
static const sc_sstv_mode *framed_mode(const sc_sstv_lines *lines, const sc_sstv_mode *like,
                                       bool keep_mode, pulse_kind pulse)
{
    const sc_sstv_mode *found = NULL;
    if (keep_mode)
        return like->header == SC_SSTV_NO_HEADER ? like : NULL;
    for (int i = 0; i < SC_SSTV_MODE_COUNT; i++) {
        const sc_sstv_mode *mode = &sc_sstv_modes[i];
        if (mode->header == SC_SSTV_NO_HEADER && mode->band == like->band &&
            fabs(sc_sstv_cycle_ms(mode) * SC_MS / lines->period - 1) < frame_tolerance &&
            (!found || (mode->lead_sync_ms > 0) == (pulse == LINE_LONG_PULSE)))
            found = mode;
    }
    return found;
}

bool sc_find_frame(const sc_baseband *signal, const sc_sstv_lines *lines, const sc_sstv_mode *mode,
                   bool keep_mode, double earliest, int *next, sc_line_start *frame)
{
    if (*next >= lines->count - 1 || lines->heard_end < SC_LINES_ABOVE + ORDINARY_LINES)
        return false;
    if (!framed_mode(lines, mode, keep_mode, SHORT_PULSE))
        *next = lines->count - 1;
    for (; *next < lines->count - 1; ++*next) {
        const double time = lines->line[sc_max(*next, 0)].time + sc_min(*next, 0) * lines->period;
        const int ordinary = sc_clamp(*next - ORDINARY_LINES, 0, lines->heard_end - ORDINARY_LINES);
        const pulse_kind pulse =
            pulse_at(signal, &lines->rhythm, lines->offset_hz, time, lines->line[ordinary].time);
        if (pulse == NO_PULSE || time < earliest - lines->period / 2)
            continue;
        const sc_sstv_mode *framed = framed_mode(lines, mode, keep_mode, pulse);
        const bool extra_line = framed->lead_sync_ms > 0 && pulse == LINE_LONG_PULSE;
        *frame = (sc_line_start){.mode = framed,
                                 .time = time + (extra_line ? lines->period : 0),
                                 .period = lines->period,
                                 .expected_period = sc_rhythm_of(framed).period,
                                 .offset_hz = lines->offset_hz,
                                 .earliest = time,
                                 .anchored = true,
                                 .manner.mirrored = signal->mirrored};
        return true;
    }
    return false;
}
