// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/mode.h"

#include "base/choice.h"

#include <string.h>

const sc_sstv_mode *sc_sstv_received_mode(int index)
{
    return index < SC_SSTV_MODE_COUNT ? &sc_sstv_modes[index]
                                      : &sc_sstv_rare_modes[index - SC_SSTV_MODE_COUNT];
}

/// Looks among the first `count` of the received modes, and the variants.
static const sc_sstv_mode *choose(const char *name, int count, sc_error *error)
{
    const char *names[SC_SSTV_RECEIVED_COUNT + SC_SSTV_VARIANT_COUNT];
    for (int i = 0; i < count + SC_SSTV_VARIANT_COUNT; i++)
        names[i] = i < count ? sc_sstv_received_mode(i)->name : sc_sstv_variants[i - count].name;
    const int index =
        sc_choose("mode", name, names, (size_t)count + SC_SSTV_VARIANT_COUNT, sizeof *names, error);
    if (index < 0)
        return NULL;
    return index < count ? sc_sstv_received_mode(index) : &sc_sstv_variants[index - count];
}

const sc_sstv_mode *sc_sstv_received_mode_named(const char *name, sc_error *error)
{
    return choose(name, SC_SSTV_RECEIVED_COUNT, error);
}

const sc_sstv_mode *sc_sstv_mode_named(const char *name, sc_error *error)
{
    const sc_sstv_mode *mode = choose(name, SC_SSTV_MODE_COUNT, error);
    const sc_sstv_mode *rare = mode ? NULL : sc_sstv_received_mode_named(name, NULL);
    if (rare)
        sc_fail(error, "%s can be received but not sent: its timing is not certain", rare->name);
    return mode;
}

const sc_sstv_mode *sc_sstv_mode_with_code(sc_sstv_header_kind header, unsigned code)
{
    for (int i = 0; code != 0 && i < SC_SSTV_RECEIVED_COUNT; i++) {
        const sc_sstv_mode *mode = sc_sstv_received_mode(i);
        const bool same_kind =
            mode->header == header || (mode->header == SC_SSTV_AVT && header == SC_SSTV_VIS);
        if (same_kind &&
            (mode->code == code || mode->other_codes[0] == code || mode->other_codes[1] == code))
            return mode;
    }
    return NULL;
}

const sc_sstv_mode *sc_sstv_mode_dialect(const sc_sstv_mode *mode)
{
    for (int i = 0; i < SC_SSTV_DIALECT_COUNT; i++)
        if (strcmp(sc_sstv_dialects[i].name, mode->name) == 0)
            return &sc_sstv_dialects[i];
    return NULL;
}

sc_sstv_colour sc_sstv_mode_colour(const sc_sstv_mode *mode)
{
    return sc_sstv_plane_colour(mode->segments[sc_sstv_find_segment(mode, SC_SSTV_SCAN, 0)].plane);
}

double sc_sstv_segment_start_ms(const sc_sstv_mode *mode, int segment)
{
    double ms = 0;
    for (int i = 0; i < segment; i++)
        ms += mode->segments[i].ms;
    return ms;
}

int sc_sstv_find_segment(const sc_sstv_mode *mode, sc_sstv_segment_kind kind, int from)
{
    for (int i = from; i < mode->segment_count; i++)
        if (mode->segments[i].kind == kind)
            return i;
    return -1;
}

double sc_sstv_cycle_ms(const sc_sstv_mode *mode)
{
    return sc_sstv_segment_start_ms(mode, mode->segment_count);
}

int sc_sstv_cycle_count(const sc_sstv_mode *mode)
{
    return mode->height / mode->rows_per_cycle + (mode->interlaced ? 1 : 0);
}

int sc_sstv_cycle_row(const sc_sstv_mode *mode, int cycle)
{
    if (!mode->interlaced)
        return cycle * mode->rows_per_cycle;
    const int field_rows = mode->height / 2;
    if (cycle == field_rows)
        return -1;
    return cycle < field_rows ? 2 * cycle : 2 * (cycle - field_rows) - 1;
}

double sc_sstv_frame_ms(const sc_sstv_mode *mode)
{
    return mode->lead_sync_ms + sc_sstv_cycle_count(mode) * sc_sstv_cycle_ms(mode);
}
