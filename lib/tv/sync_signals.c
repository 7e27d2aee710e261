// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/sync_signals.h"

#include "base/choice.h"
#include "tv/pulses.h"

#define LINE_DRIVE_US 6.4
#define CLAMP_US 1.0
#define CLAMP_CLEARANCE_US 0.3 // before the picture

// For a pulse that runs in from the line before, or on into the next.
#define EARLIER_US (-200.0)
#define LATER_US 200.0

static void draw_sync(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    sc_tv_sync_draw(clock, line, 1, out);
}

static void draw_blanking(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    if (line->row >= 0)
        sc_tv_sync_draw_pulse(clock, line->picture_start_us, line->picture_end_us, 1, out);
    for (size_t i = 0; i < clock->samples; i++)
        out[i] = 1 - out[i];
}

static void draw_line_drive(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    (void)line;
    sc_tv_sync_draw_pulse(clock, 0, LINE_DRIVE_US, 1, out);
}

static bool in_field_sync(sc_tv_pulse pulse)
{
    return pulse == SC_PULSE_EQUALISING || pulse == SC_PULSE_BROAD;
}

// From the first equalising pulse to the end of the last one's half line.
static void draw_field_drive(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    const sc_tv_standard *standard = clock->standard;
    const sc_tv_line previous =
        sc_tv_line_at(standard, clock->count + (uint64_t)standard->lines - 1);
    const bool before = in_field_sync(previous.pulses[1]);
    const bool first = in_field_sync(line->pulses[0]), second = in_field_sync(line->pulses[1]);
    const double half_us = sc_tv_half_line_us(standard);
    const double start_us = before ? EARLIER_US : first ? 0 : half_us;
    const double end_us = second ? LATER_US : first ? half_us : 0;
    if (before || first || second)
        sc_tv_sync_draw_pulse(clock, start_us, end_us, 1, out);
}

static void draw_burst_gate(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    const sc_tv_standard *standard = clock->standard;
    if (!line->burst)
        return;
    const double end_us = standard->colour == SC_TV_SECAM
                              ? standard->family->picture_start_us
                              : standard->burst_start_us + sc_tv_burst_us(standard);
    sc_tv_sync_draw_pulse(clock, standard->burst_start_us, end_us, 1, out);
}

static void draw_clamp(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    const double end_us = clock->standard->family->picture_start_us - CLAMP_CLEARANCE_US;
    if (line->pulses[0] != SC_PULSE_BROAD)
        sc_tv_sync_draw_pulse(clock, end_us - CLAMP_US, end_us, 1, out);
}

static void draw_ident(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    sc_tv_sync_draw_pulse(clock, line->ident > 0 ? 0 : EARLIER_US, line->ident > 0 ? LATER_US : 0,
                          1, out);
}

static void draw_black_and_burst(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    const sc_tv_family *family = clock->standard->family;
    sc_tv_sync_draw(clock, line, family->sync_v, out);
    if (line->row >= 0)
        sc_tv_sync_draw_pulse(clock, line->picture_start_us, line->picture_end_us, family->black_v,
                              out);
    sc_tv_sync_draw_burst(clock, line, out);
}

static const sc_tv_sync_signal signals[] = {
    {"sync", draw_sync, false},
    {"blanking", draw_blanking, false},
    {"line-drive", draw_line_drive, false},
    {"field-drive", draw_field_drive, false},
    {"burst-gate", draw_burst_gate, false},
    {"clamp", draw_clamp, false},
    {"ident", draw_ident, false},
    {"black-and-burst", draw_black_and_burst, true},
};

const sc_tv_sync_signal *sc_tv_sync_signal_find(const char *name, sc_error *error)
{
    const int index = SC_CHOOSE("signal", name, signals, error);
    return index < 0 ? NULL : &signals[index];
}
