// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/faults.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/// Less than these is not worth an operator's notice: a tuning error, and as shares, an error in
/// the clock or the pixels.
static const double notable_offset_hz = 100, notable_error = 0.01;

void sc_add_fault(sc_report *report, const char *fault)
{
    const size_t used = strlen(report->faults);
    snprintf(report->faults + used, sizeof report->faults - used, "%s%s", used ? " " : "", fault);
}

static const char *clock_fault(double speed)
{
    if (fabs(speed * 44.1 / 48 - 1) < notable_error)
        return SC_FAULT_44K_AS_48K;
    if (fabs(speed * 48 / 44.1 - 1) < notable_error)
        return SC_FAULT_48K_AS_44K;
    return fabs(speed - 1) > notable_error ? SC_FAULT_CLOCK : NULL;
}

void sc_add_timing_faults(sc_report *report, const sc_time_base *base)
{
    const char *clock = clock_fault(base->rhythm.period / base->period);
    if (base->manner.mirrored)
        sc_add_fault(report, SC_FAULT_WRONG_SIDEBAND);
    else if (fabs(sc_time_base_offset_hz(base)) > notable_offset_hz)
        sc_add_fault(report, SC_FAULT_MISTUNED);
    if (clock)
        sc_add_fault(report, clock);
    if (base->manner.overruled)
        sc_add_fault(report, SC_FAULT_WRONG_HEADER);
    if (fabs(base->layout.pixel_stretch - 1) > notable_error)
        sc_add_fault(report, SC_FAULT_PIXEL_RATE);
    if (base->layout.pause_place != SC_NO_PAUSE)
        sc_add_fault(report, SC_FAULT_PAUSES);
    if (base->pulse.turned)
        sc_add_fault(report, SC_FAULT_PHASE_RESETS);
}
