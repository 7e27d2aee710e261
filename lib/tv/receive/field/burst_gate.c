// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/field/burst_gate.h"

#include "kernels/tv_sync.h"
#include "tv/receive/lock/sync_measure.h"

#include <math.h>
#include <stdlib.h>

#define BURST_REACH 0.42 // of its length, either side of its middle: short of its edges
#define REST_SETTLING_US 0.4
#define REST_REACH_US 1.1

// Writes a row of cosines and a row of sines, and returns the window's second moment.
static double design(sc_burst_gate *gate, int pair, double middle, double reach, bool moment,
                     double rate_hz)
{
    double area = 0, spread = 0;
    float *cosines = gate->taps + 2 * pair * gate->length, *sines = cosines + gate->length;
    for (size_t n = 0; n < gate->length; n++) {
        const double at = gate->first + (double)n, seconds = (at - middle) / rate_hz;
        const double window =
            fabs(at - middle) < reach ? sc_tv_sync_window((float)((at - middle) / reach)) : 0;
        const double rad = 2 * M_PI * gate->standard->subcarrier_hz / rate_hz * at;
        cosines[n] = (float)(window * (moment ? seconds : 1) * cos(rad));
        sines[n] = (float)(window * (moment ? seconds : 1) * -sin(rad));
        area += window;
        spread += window * seconds * seconds;
    }
    for (size_t n = 0; n < gate->length; n++) {
        gate->leaks[2 * pair] += cosines[n] *= (float)(2 / area);
        gate->leaks[2 * pair + 1] += sines[n] *= (float)(2 / area);
    }
    return spread / area;
}

bool sc_burst_gate_init(sc_burst_gate *gate, const sc_tv_standard *standard, double rate_hz,
                        sc_error *error)
{
    const bool secam = standard->colour == SC_TV_SECAM;
    const double per_us = rate_hz * 1e-6;
    const double reach = per_us * (secam ? REST_REACH_US : BURST_REACH * sc_tv_burst_us(standard));
    const double into_us = secam ? REST_SETTLING_US + REST_REACH_US : sc_tv_burst_us(standard) / 2;
    const double spacing = secam ? SC_SECAM_GATE_SPACING_US * per_us : 0;
    *gate = (sc_burst_gate){.standard = standard,
                            .middle = (standard->burst_start_us + into_us) * per_us,
                            .length = ((size_t)(2 * reach + spacing) + 9) / 8 * 8};
    // The sync's edge is on average half a sample after the line's `sample`.
    const double middle = gate->middle + 0.5;
    gate->first = (int)(middle - reach);
    gate->taps = sc_allocate(4 * gate->length, sizeof(float), error);
    if (!gate->taps)
        return false;
    gate->spread_s2 = design(gate, 0, middle, reach, false, rate_hz);
    design(gate, 1, middle + spacing, reach, !secam, rate_hz);
    return true;
}

void sc_burst_gate_free(sc_burst_gate *gate)
{
    free(gate->taps);
}

sc_gated_burst sc_burst_gate_measure(const sc_burst_gate *gate, const sc_locked_line *line,
                                     int shift)
{
    if (!line->sync_seen)
        return (sc_gated_burst){0};
    float sums[4];
    sc_dot_four(line->video + gate->first + shift, gate->taps, sums, gate->length);
    const float to_volts = -gate->standard->family->sync_v / line->sync_height;
    for (int i = 0; i < 4; i++)
        sums[i] = (sums[i] - line->blanking * gate->leaks[i]) * to_volts;
    // Anything far above a burst is interference, and must not swamp the averages.
    const bool sane =
        sums[0] * sums[0] + sums[1] * sums[1] < 1 && sums[2] * sums[2] + sums[3] * sums[3] < 1;
    return sane ? (sc_gated_burst){{sums[0], sums[2]}, {sums[1], sums[3]}} : (sc_gated_burst){0};
}
