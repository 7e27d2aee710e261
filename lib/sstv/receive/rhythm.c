// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/rhythm.h"

#include "sstv/receive/baseband_block.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

/// Sound cards are out by up to 1 %. The old modes come from tapes and free-running oscillators.
static const double clock_tolerance = 0.013, old_clock_tolerance = 0.036;

sc_rhythm sc_rhythm_of(const sc_sstv_mode *mode)
{
    const int sync = sc_sstv_find_segment(mode, SC_SSTV_SYNC, 0);
    int pulses = 0;
    for (int i = 0; i < mode->segment_count; i++)
        pulses += mode->segments[i].kind == SC_SSTV_SYNC;
    const double cycle_ms = sc_sstv_cycle_ms(mode);
    sc_rhythm rhythm = {
        .lines_per_cycle = pulses > 0 ? pulses : 1,
        .am = mode->band->am_carrier_hz > 0,
        .tolerance = mode->header == SC_SSTV_NO_HEADER ? old_clock_tolerance : clock_tolerance,
    };
    rhythm.period = cycle_ms * SC_MS / rhythm.lines_per_cycle;
    rhythm.lines = sc_sstv_cycle_count(mode) * rhythm.lines_per_cycle;
    rhythm.sync_hz = rhythm.am ? mode->band->am_carrier_hz : mode->band->sync;
    if (sync >= 0) {
        rhythm.sync_start = sc_sstv_segment_start_ms(mode, sync) * SC_MS;
        rhythm.sync_length = mode->segments[sync].ms * SC_MS;
    }
    const sc_sstv_mode *dialect = sc_sstv_mode_dialect(mode);
    if (dialect)
        rhythm.tolerance += fabs(sc_sstv_cycle_ms(dialect) / cycle_ms - 1);
    return rhythm;
}

bool sc_chosen_mode(const char *name, const sc_sstv_mode **mode, sc_error *error)
{
    const bool any = !name || strcasecmp(name, "auto") == 0;
    *mode = any ? NULL : sc_sstv_received_mode_named(name, error);
    return any || *mode;
}

bool sc_mode_is_rare(const sc_sstv_mode *mode)
{
    for (int i = 0; i < SC_SSTV_RARE_COUNT; i++)
        if (mode == &sc_sstv_rare_modes[i])
            return true;
    return false;
}

const sc_sstv_mode *sc_rhythm_form(const sc_sstv_mode *mode)
{
    return mode->header == SC_SSTV_PHASING ? sc_sstv_mode_dialect(mode) : mode;
}

double sc_pulse_length_misfit(double measured, double proper)
{
    // A radio's filter blurs each edge, and echoes lengthen a long pulse the more.
    const double least_doubt = 0.4 * SC_MS, doubt_share = 1.0 / 8;
    return (measured - proper) / (least_doubt + doubt_share * proper);
}

const sc_sstv_mode *sc_rhythm_largest_mode(void)
{
    const sc_sstv_mode *largest = sc_sstv_modes;
    for (int i = 0; i < SC_SSTV_RECEIVED_COUNT; i++) {
        const sc_sstv_mode *mode = sc_sstv_received_mode(i);
        if (mode->width * mode->height > largest->width * largest->height)
            largest = mode;
    }
    return largest;
}

bool sc_rhythm_shared(const sc_sstv_mode *a, const sc_sstv_mode *b)
{
    return a->band == b->band && a->segment_count == b->segment_count &&
           a->rows_per_cycle == b->rows_per_cycle &&
           sc_sstv_mode_colour(a) == sc_sstv_mode_colour(b) &&
           fabs(sc_sstv_cycle_ms(a) - sc_sstv_cycle_ms(b)) < 1e-3;
}

const sc_sstv_mode *sc_rhythm_tallest(const sc_sstv_mode *mode)
{
    for (int i = 0; i < SC_SSTV_RECEIVED_COUNT; i++) {
        const sc_sstv_mode *other = sc_sstv_received_mode(i);
        if (other->height > mode->height && sc_rhythm_shared(mode, other))
            mode = other;
    }
    return mode;
}

const sc_sstv_mode *sc_rhythm_by_length(const sc_sstv_mode *mode, int lines)
{
    enum { MISCOUNT = 2 }; // a faint line may be missed, or noise taken for one, at either end
    for (int i = 0; i < SC_SSTV_RECEIVED_COUNT; i++) {
        const sc_sstv_mode *other = sc_sstv_received_mode(i);
        if (sc_rhythm_shared(mode, other) && abs(sc_rhythm_of(other).lines - lines) <= MISCOUNT)
            return other;
    }
    return lines > sc_rhythm_of(mode).lines ? sc_rhythm_tallest(mode) : mode;
}
