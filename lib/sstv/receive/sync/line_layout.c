// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/line_layout.h"

#include "base/number.h"

static double length_of(const sc_line_layout *layout, int segment)
{
    const sc_sstv_segment *part = &layout->mode->segments[segment];
    return part->ms * SC_MS * (part->kind == SC_SSTV_SCAN ? layout->pixel_stretch : 1);
}

/// From the start of a cycle, with no pauses.
static double start_of(const sc_line_layout *layout, int segment)
{
    double start = 0;
    for (int i = 0; i < segment; i++)
        start += length_of(layout, i);
    return start;
}

sc_line_layout sc_stretched_layout(const sc_sstv_mode *mode, double period)
{
    sc_line_layout layout = {.mode = mode};
    const double tones = start_of(&layout, mode->segment_count);
    layout.pixel_stretch = (period * sc_rhythm_of(mode).lines_per_cycle - tones) /
                           (sc_sstv_cycle_ms(mode) * SC_MS - tones);
    return layout;
}

sc_line_layout sc_paused_layout(const sc_sstv_mode *mode, double period, sc_pause_place place)
{
    return (sc_line_layout){mode, 1, place, period - sc_rhythm_of(mode).period};
}

static double pause_within(const sc_line_layout *layout)
{
    return layout->pause_place == SC_PAUSE_BEFORE_PULSE ? layout->pause : 0;
}

sc_rhythm sc_layout_rhythm(const sc_line_layout *layout)
{
    sc_rhythm rhythm = sc_rhythm_of(layout->mode);
    const int sync = sc_sstv_find_segment(layout->mode, SC_SSTV_SYNC, 0);
    rhythm.period =
        start_of(layout, layout->mode->segment_count) / rhythm.lines_per_cycle + layout->pause;
    rhythm.sync_start = sync > 0 ? start_of(layout, sync) + pause_within(layout) : 0;
    return rhythm;
}

sc_segment_place sc_layout_place(const sc_line_layout *layout, int segment)
{
    int sync = sc_max(sc_sstv_find_segment(layout->mode, SC_SSTV_SYNC, 0), 0), line = 0;
    for (int i = sync + 1; i <= segment; i++)
        if (layout->mode->segments[i].kind == SC_SSTV_SYNC) {
            sync = i;
            line++;
        }
    return (sc_segment_place){line,
                              start_of(layout, segment) - start_of(layout, sync) -
                                  (segment < sync ? pause_within(layout) : 0),
                              length_of(layout, segment)};
}
