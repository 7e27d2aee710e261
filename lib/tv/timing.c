// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/timing.h"

#include <math.h>

// A field is as many half lines as a frame is lines. `half` counts from the start of a frame.
static sc_tv_pulse pulse_at(const sc_tv_standard *standard, int half)
{
    const sc_tv_family *family = standard->family;
    const int since_first = half - family->first_broad + family->field_pulses;
    int in_field = since_first < 0 ? since_first + standard->lines : since_first;
    while (in_field >= standard->lines) // twice at most, and every line asks eight times
        in_field -= standard->lines;
    if (in_field < 3 * family->field_pulses)
        return in_field / family->field_pulses == 1 ? SC_PULSE_BROAD : SC_PULSE_EQUALISING;
    return half % 2 == 0 ? SC_PULSE_LINE : SC_PULSE_NONE;
}

static bool has_only_line_sync(const sc_tv_standard *standard, int index)
{
    return pulse_at(standard, 2 * index) == SC_PULSE_LINE &&
           pulse_at(standard, 2 * index + 1) == SC_PULSE_NONE;
}

static void place_picture(const sc_tv_standard *standard, int index, sc_tv_line *line)
{
    const sc_tv_family *family = standard->family;
    const bool interlaced = sc_tv_interlaced(standard);
    // With no half line to end on, a progressive picture starts one line sooner.
    const int first = family->blank_lines - (family->half_lines && !interlaced);
    const int row = index - line->field * ((standard->lines + 1) / 2) - first;
    if (row < 0 || row >= family->field_rows)
        return;

    const double half_line_us = sc_tv_half_line_us(standard);
    line->row = interlaced ? 2 * row + line->field : row;
    line->picture_start_us = family->picture_start_us;
    line->picture_end_us = family->picture_start_us + family->picture_us;
    if (interlaced && family->half_lines && line->row == 0)
        line->picture_start_us += half_line_us;
    if (line->pulses[1] != SC_PULSE_NONE)
        line->picture_end_us -= half_line_us;
}

static bool has_burst(const sc_tv_standard *standard, int index, const sc_tv_line *line)
{
    switch (standard->colour) {
    case SC_TV_PAL:
        // Bruch blanking: every field's first and last bursts have the same phase.
        return has_only_line_sync(standard, index) &&
               (line->ident > 0 || (has_only_line_sync(standard, index - 1) &&
                                    has_only_line_sync(standard, index + 1)));
    case SC_TV_NTSC:
        return line->pulses[0] == SC_PULSE_LINE;
    case SC_TV_SECAM:
        return line->row >= 0;
    default:
        return false;
    }
}

sc_tv_line sc_tv_line_at(const sc_tv_standard *standard, uint64_t count)
{
    const int index = (int)(count % (uint64_t)standard->lines);
    sc_tv_line line = {
        .pulses = {pulse_at(standard, 2 * index), pulse_at(standard, 2 * index + 1)},
        .field = 2 * index >= standard->lines,
        .row = -1,
        .ident = count % 2 == 0 ? 1 : -1,
    };
    place_picture(standard, index, &line);
    line.burst = has_burst(standard, index, &line);
    return line;
}

double sc_tv_pulse_us(const sc_tv_standard *standard, sc_tv_pulse pulse)
{
    const double widths_us[] = {
        [SC_PULSE_NONE] = 0,
        [SC_PULSE_LINE] = standard->family->sync_us,
        [SC_PULSE_EQUALISING] = standard->family->equalising_us,
        [SC_PULSE_BROAD] = standard->family->broad_us,
    };
    return widths_us[pulse];
}

static double line_samples(const sc_tv_line_clock *clock)
{
    return clock->rate_hz / clock->standard->line_hz;
}

static void count_samples(sc_tv_line_clock *clock)
{
    clock->samples = (size_t)ceil(sc_tv_line_clock_at(clock, -SC_TV_LEAD_US) + line_samples(clock));
}

sc_tv_line_clock sc_tv_line_clock_start(const sc_tv_standard *standard, double rate_hz)
{
    sc_tv_line_clock clock = {
        .standard = standard,
        .rate_hz = rate_hz,
        .sync_at = SC_TV_LEAD_US * 1e-6 * rate_hz - 0.5,
    };
    count_samples(&clock);
    return clock;
}

void sc_tv_line_clock_advance(sc_tv_line_clock *clock)
{
    const double turns =
        clock->subcarrier_turns + clock->standard->subcarrier_hz / clock->standard->line_hz;
    clock->count++;
    clock->sync_at += line_samples(clock) - (double)clock->samples;
    clock->subcarrier_turns = turns - floor(turns);
    count_samples(clock);
}

size_t sc_tv_line_clock_longest(const sc_tv_line_clock *clock)
{
    return (size_t)line_samples(clock) + 2;
}
