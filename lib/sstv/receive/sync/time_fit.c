// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/time_fit.h"

#include "base/choice.h"
#include "base/number.h"
#include "dsp/kalman_smoother.h"
#include "dsp/median.h"
#include "sstv/receive/sync/layout_chooser.h"
#include "sstv/receive/sync/phase_resets.h"

#include <math.h>

enum {
    RATE_HZ = SC_BASEBAND_RATE_HZ,
    NEIGHBOURS = 8, ///< either side, over which a line's power and noise are taken
    PASSES = 2,     ///< once the layout is known; each starts from better times and tunings
};

/// A line this far from where it was due follows a jump.
static const double least_jump = 2.5 * SC_MS;

/// Faint pulses are timed in groups that have this much energy over the noise density.
static const double group_snr = 100;

/// Variances, in samples and hertz: what the picture beside a pulse does to its measured time and
/// tone, and that of the sync separator's times.
static const double time_floor = 0.01, tuning_floor = 2, rough_time_variance = 8;

/// A pulse's time is so much less sure than its likelihood says, as the model of it is not exact;
/// and a reading with this variance says nothing.
static const double pulse_excess = 1.5, useless_variance = 1e4;

/// A period that is out by more than this share is no sender's, and a pulse's tone says nothing of
/// a tuning error greater than this.
static const double absurd_period_error = 0.25;
static const float most_retuning_hz = 99;

/// A pulse with so many times its neighbours' noise was hit by a crash, and one with under this
/// share of their power was partly lost.
static const double crash_ratio = 4, lost_share = 0.5;

/// Pauses are uneven if half of them differ from their mean by this much, in samples, beyond the
/// error of one pulse's time; and that is so many times the root of its noise in 1 Hz over its
/// power.
static const double least_unevenness = 0.5, pulse_doubt = 250;

/// A pulse in another place than the sync separator's counts for only this share of its strength.
static const double rival_share = 0.9;

typedef struct {
    sc_time_base *base;
    const sc_baseband *signal;
    sc_timed_line *line; ///< the first
    int count;
    float own_power[SC_MAX_LINES];
    double own_noise[SC_MAX_LINES]; ///< the line's noise, or more if a crash hit its pulse
    sc_reading readings[SC_MAX_LINES];
    double smooth[SC_MAX_LINES];
} fit;

static double speed_of(const fit *f)
{
    return f->base->period / f->base->rhythm.period;
}

/// The sync tone as it is heard: a fast clock raises it as well as mistuning.
static double tone_of(const fit *f, int i)
{
    return f->base->rhythm.sync_hz / speed_of(f) + f->line[i].offset_hz;
}

/// The readings are departures from the present times, which keeps the numbers small.
static void smooth_times(fit *f)
{
    double base[SC_MAX_LINES];
    for (int i = 0; i < f->count; i++) {
        base[i] = f->line[0].time + i * f->base->period;
        f->readings[i].value += f->line[i].time - base[i];
        f->readings[i].jumps = f->line[i].jumps;
    }
    const double period = f->base->period + sc_kalman_smooth(f->readings, f->count, f->smooth);
    if (!(fabs(period / f->base->rhythm.period - 1) < absurd_period_error))
        return;
    f->base->period = period;
    for (int i = 0; i < f->count; i++)
        if (fabs(base[i] + f->smooth[i] - f->line[i].time) < 2 * SC_PULSE_REACH ||
            !f->line[i].heard)
            f->line[i].time = base[i] + f->smooth[i];
}

static void find_period_and_jumps(fit *f)
{
    float periods[SC_MAX_LINES] = {(float)f->base->rhythm.period};
    for (int i = 1; i < f->count; i++)
        periods[i - 1] = (float)(f->line[i].time - f->line[i - 1].time);
    const double period = sc_median(periods, sc_max(f->count - 1, 1));
    f->base->period = fabs(period / f->base->rhythm.period - 1) < absurd_period_error
                          ? period
                          : f->base->rhythm.period;
    for (int i = 0; i < f->count; i++) {
        f->line[i].jumps =
            i > 0 && fabs(f->line[i].time - f->line[i - 1].time - f->base->period) > least_jump;
        f->readings[i] =
            (sc_reading){.variance = f->line[i].heard ? rough_time_variance : INFINITY};
    }
}

/// The mean of a line's neighbours, with none of them counted as more than thrice their median.
static double local_mean(const float *values, int count, int at)
{
    const int from = sc_max(at - NEIGHBOURS, 0), to = sc_min(at + NEIGHBOURS + 1, count);
    float near[2 * NEIGHBOURS + 1];
    for (int i = from; i < to; i++)
        near[i - from] = values[i];
    const float most = 3 * sc_median(near, to - from);
    double sum = 0;
    for (int i = from; i < to; i++)
        sum += fminf(values[i], most);
    return sum / (to - from);
}

static void measure_pulses(fit *f)
{
    sc_pulse_measure measures[SC_MAX_LINES];
    float noise[SC_MAX_LINES], *power = f->own_power;
    for (int i = 0; i < f->count; i++) {
        measures[i] = sc_pulse_measure_at(&f->base->pulse, f->signal, f->line[i].time, speed_of(f),
                                          tone_of(f, i));
        noise[i] = (float)measures[i].noise;
        power[i] = (float)measures[i].power;
    }
    for (int i = 0; i < f->count; i++) {
        sc_timed_line *line = &f->line[i];
        line->power = local_mean(power, f->count, i);
        line->noise = local_mean(noise, f->count, i) + 1e-11 * line->power + 1e-30;
        f->own_noise[i] = noise[i] > crash_ratio * line->noise ? noise[i] : line->noise;
        const double variance = measures[i].error_variance * f->own_noise[i] + tuning_floor;
        f->readings[i] = (sc_reading){.value = line->offset_hz + measures[i].error_hz,
                                      .variance = line->heard ? fmin(variance, 1e6) : INFINITY};
    }
    sc_kalman_smooth(f->readings, f->count, f->smooth);
    for (int i = 0; i < f->count; i++)
        f->line[i].offset_hz += sc_clampf((float)(f->smooth[i] - f->line[i].offset_hz),
                                          -most_retuning_hz, most_retuning_hz);
}

static sc_reading peak_of(const float *likelihood, const sc_time_base *base)
{
    double shift = 0, curvature = 0;
    if (!sc_pulse_peak(likelihood, &shift, &curvature))
        return (sc_reading){.variance = INFINITY};
    return (sc_reading){.value = base->pulse.step * shift,
                        .variance = fmin(pulse_excess / curvature, useless_variance) + time_floor +
                                    base->echo_variance};
}

static void time_pulses(fit *f)
{
    float likelihood[SC_PULSE_SHIFTS] = {0};
    double gathered = 0, moment = 0;
    for (int i = 0; i < f->count; i++) {
        const sc_timed_line *line = &f->line[i];
        f->readings[i] = (sc_reading){.variance = INFINITY};
        // Before the top line there is a header or a frame pulse, not what the model expects.
        if (line->heard && (f->base->first + i > 0 || f->base->pulse.before.length == 0)) {
            float match[SC_PULSE_SHIFTS];
            sc_pulse_match(&f->base->pulse, f->signal, line->time, speed_of(f), tone_of(f, i),
                           match);
            for (int k = 0; k < SC_PULSE_SHIFTS; k++)
                likelihood[k] += (float)(match[k] / (f->own_noise[i] * RATE_HZ));
            const double snr = match[SC_PULSE_REACH] / (f->own_noise[i] * RATE_HZ);
            gathered += snr;
            moment += snr * i;
        }
        if (gathered > 0 && (gathered > group_snr || i + 1 == f->count || line[1].jumps)) {
            f->readings[lround(moment / gathered)] = peak_of(likelihood, f->base);
            for (int k = 0; k < SC_PULSE_SHIFTS; k++)
                likelihood[k] = 0;
            gathered = moment = 0;
        }
    }
    smooth_times(f);
}

/// The pulses' tone stays as it was heard, whatever part of that is put down to the clock.
static void retune(fit *f, double old_speed)
{
    const sc_rhythm *rhythm = &f->base->rhythm;
    const double tone_hz = rhythm->sync_length > 0 ? rhythm->sync_hz : SC_CENTRE_HZ;
    for (int i = 0; i < f->count; i++)
        f->line[i].offset_hz -= tone_hz * (1 / speed_of(f) - 1 / old_speed);
}

static void adopt(fit *f, sc_line_layout layout)
{
    sc_time_base *base = f->base;
    const double old_speed = speed_of(f);
    base->layout = layout;
    base->mode = layout.mode;
    base->rhythm = sc_layout_rhythm(&layout);
    sc_pulse_model_init(&base->pulse, base->mode);
    retune(f, old_speed);
}

/// The pulse that is strongest near any of these times; the first has the benefit of the doubt.
static double strongest_pulse(const fit *f, int line, const double *times, int count)
{
    double best = times[0], most = 0;
    for (int i = 0; i < count; i++) {
        float match[SC_PULSE_SHIFTS];
        double shift = 0, curvature = 0;
        sc_pulse_match(&f->base->pulse, f->signal, times[i], 1, tone_of(f, line), match);
        if (!sc_pulse_peak(match, &shift, &curvature))
            continue;
        const double strength = match[lround(shift) + SC_PULSE_REACH] * (i == 0 ? 1 : rival_share);
        best = strength > most ? times[i] + shift * f->base->pulse.step : best;
        most = fmax(most, strength);
    }
    return best;
}

/// After pauses of no set length each line has only its own pulse to go by. They spoil no scan, as
/// a jump does. False, with nothing changed, if the pauses are as even as the pulses can show.
static bool time_each_alone(fit *f, const double *rough)
{
    const double proper = f->base->rhythm.period - f->base->layout.pause,
                 step = SC_LONGEST_PAUSE / 4.0;
    double *times = f->smooth;
    float changes[SC_MAX_LINES] = {0}, doubts[SC_MAX_LINES] = {0};
    times[0] = rough[0];
    for (int i = 1; i < f->count; i++) {
        const double due = times[i - 1] + proper;
        const double places[] = {rough[i], due + step / 2, due + 1.5 * step, due + 2.5 * step,
                                 due + 3.5 * step};
        times[i] = f->line[i].heard || f->line[i - 1].heard
                       ? strongest_pulse(f, i, places, SC_COUNT(places))
                       : rough[i];
        changes[i] = (float)fabs(times[i] - times[i - 1] - f->base->period);
        doubts[i] = (float)sqrt(f->line[i].noise / (f->line[i].power + 1e-30));
    }
    if (sc_median(changes, f->count) < least_unevenness + pulse_doubt * sc_median(doubts, f->count))
        return false;
    for (int i = 1; i < f->count; i++) {
        const double pause = times[i] - times[i - 1] - proper;
        f->line[i].time = times[i];
        f->line[i].jumps = pause < -least_jump || pause > SC_LONGEST_PAUSE + least_jump;
    }
    f->line[0].time = rough[0];
    return true;
}

/// A jump that took a pulse with it may lie on either side of that line.
static void widen_jumps(fit *f)
{
    for (int i = 1; i + 1 < f->count; i++)
        if (f->own_power[i] < lost_share * f->line[i].power &&
            f->line[i].jumps != f->line[i + 1].jumps) {
            f->line[i].jumps = f->line[i + 1].jumps = true;
            i++;
        }
}

void sc_time_base_fit(sc_time_base *base, const sc_baseband *signal)
{
    fit f = {.base = base,
             .signal = signal,
             .line = base->line + base->first,
             .count = base->end - base->first};
    double rough[SC_MAX_LINES] = {0};
    for (int i = 0; i < f.count; i++)
        rough[i] = f.line[i].time;
    find_period_and_jumps(&f);
    smooth_times(&f);
    retune(&f, 1);
    if (base->rhythm.sync_length == 0)
        return;
    measure_pulses(&f);
    time_pulses(&f);
    adopt(&f, sc_choose_layout(base, signal));
    sc_allow_for_phase_resets(base, signal);
    const bool pauses = base->layout.pause_place != SC_NO_PAUSE;
    for (int pass = 0; pass < PASSES; pass++) {
        measure_pulses(&f);
        time_pulses(&f);
        base->period = pauses ? base->rhythm.period : base->period; // they hide the clock
    }
    if (pauses && time_each_alone(&f, rough))
        measure_pulses(&f); // once more, as the tuning was taken beside some of the pulses
    measure_pulses(&f);
    widen_jumps(&f);
    base->fitted = true;
}
