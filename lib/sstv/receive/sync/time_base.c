// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/time_base.h"

#include "base/number.h"
#include "dsp/fir_design.h"
#include "dsp/median.h"

#include <math.h>

enum {
    LOBES = 4,         ///< of the Lanczos kernel that bends a line
    PERIOD_LINES = 32, ///< over which the live period is averaged
    /// A pulse further than this from its due time is believed, however faint.
    MOST_JITTER = 2 * SC_MS,
};

/// Between these strengths a pulse goes from moving the live line by the least share of its error,
/// to placing it outright.
static const float faint_pulse = 5, clear_pulse = 9, least_share = 0.25f;

void sc_time_base_start(sc_time_base *base, const sc_sstv_mode *mode, sc_sstv_manner manner)
{
    base->mode = mode;
    base->manner = manner;
    base->layout = sc_proper_layout(mode);
    base->rhythm = sc_rhythm_of(mode);
    base->period = base->rhythm.period;
    base->echo_variance = 0;
    base->echoed_snr_db = NAN;
    base->fitted = false;
    base->first = base->end = 0;
    sc_pulse_model_init(&base->pulse, mode);
}

void sc_time_base_add(sc_time_base *base, int number, const sc_sstv_line *line)
{
    base->first = base->end > 0 ? base->first : number;
    base->end = number + 1;
    base->line[number] =
        (sc_timed_line){.time = line->time, .offset_hz = line->offset_hz, .heard = line->heard};
}

void sc_time_base_follow(sc_time_base *base, const sc_baseband *signal)
{
    const sc_rhythm *rhythm = &base->rhythm;
    const int before = base->end - 1 - base->first;
    sc_timed_line *line = &base->line[base->end - 1];
    const double hz = rhythm->sync_hz + line->offset_hz;
    if (before == 0)
        return;
    if (line->heard && base->pulse.length > 0) {
        float match[SC_PULSE_SHIFTS];
        double shift = 0, curvature = 0;
        sc_pulse_match(&base->pulse, signal, line->time, base->period / rhythm->period, hz, match);
        line->time += sc_pulse_peak(match, &shift, &curvature) ? shift : 0;
    }
    const double last_period = before > 1 ? line[-1].time - line[-2].time : 0;
    const double due = line[-1].time + base->period, period = line->time - line[-1].time;
    if (fabs(period / rhythm->period - 1) < rhythm->tolerance || fabs(period - last_period) < SC_MS)
        base->period +=
            (period - base->period) /
            (fabs(period - base->period) > MOST_JITTER ? 2 : sc_min(before, PERIOD_LINES));
    if (before > 1 && fabs(line->time - due) < MOST_JITTER) {
        const double strength = sc_baseband_tone(signal, line->time, base->pulse.length, hz);
        line->time = due + (line->time - due) * sc_clampf(((float)strength - faint_pulse) /
                                                              (clear_pulse - faint_pulse),
                                                          least_share, 1);
    }
}

double sc_time_base_offset_hz(const sc_time_base *base)
{
    double sum = 0;
    for (int i = base->first; i < base->end; i++)
        sum += base->line[i].offset_hz;
    return sum / sc_max(base->end - base->first, 1);
}

double sc_time_base_snr_db(const sc_time_base *base)
{
    float ratios[SC_MAX_LINES] = {0};
    int count = 0;
    for (const sc_timed_line *line = base->line + base->first; line < base->line + base->end;
         line++)
        if (line->heard && line->noise > 0)
            ratios[count++] = (float)(line->power / (line->noise * SC_NOISE_BAND_HZ));
    return count > 0 ? 10 * log10(sc_median(ratios, count) + 1e-9) : NAN;
}

double sc_time_base_at(const sc_time_base *base, int line, double after)
{
    const double lines = after / base->rhythm.period;
    const double straight = base->line[line].time + lines * base->period;
    // A pause may be of any length, so what comes before one is timed from the pulse before.
    if (base->layout.pause_place == SC_PAUSE_BEFORE_PULSE && after < 0 && line > base->first)
        return base->line[line - 1].time + (1 + lines) * base->period;
    if (!base->fitted || base->layout.pause_place != SC_NO_PAUSE)
        return straight;
    // Wow bends a line between its pulses. They sample the bend, so it is interpolated as a signal.
    const double at = lines - base->rhythm.sync_length / base->rhythm.period;
    double bend = 0, weights = 0;
    for (int direction = -1; direction <= 1; direction += 2) {
        double early = 0;
        for (int step = direction > 0; step <= LOBES; step++) {
            const int i = line + direction * step, later = direction > 0 ? i : i + 1;
            if (step > 0 && later > base->first && later < base->end && !base->line[later].jumps)
                early += direction *
                         (base->line[later].time - base->line[later - 1].time - base->period);
            const double from = direction * step - at;
            const double weight = fabs(from) < LOBES ? sc_sinc(from) * sc_sinc(from / LOBES) : 0;
            bend += weight * early;
            weights += weight;
        }
    }
    return straight + bend / weights;
}
