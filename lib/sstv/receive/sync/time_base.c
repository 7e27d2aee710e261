// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/time_base.h"

#include "base/number.h"
#include "dsp/fir_design.h"
#include "dsp/kalman_smoother.h"
#include "dsp/median.h"
#include "sstv/receive/sync/sync_pulse.h"

#include <math.h>

enum { RATE_HZ = SC_BASEBAND_RATE_HZ, NEIGHBOURS = 8, LOBES = 4 };

/// A line this far from where it was due follows a jump.
static const double least_jump = 2.5 * SC_MS;

/// Faint pulses are timed in groups that have this much energy over the noise density.
static const double group_snr = 100;

/// What the picture beside a pulse does to its measured time and tone, as variances.
static const double time_floor = 0.01, tuning_floor = 2;

typedef struct {
    sc_time_base *base;
    const sc_baseband *signal;
    sc_timed_line *line; ///< the first
    int count;
    sc_pulse_model model;
    float own_power[SC_MAX_LINES];
    double own_noise[SC_MAX_LINES]; ///< the line's noise, or more if a crash hit its pulse
    sc_reading readings[SC_MAX_LINES];
    double smooth[SC_MAX_LINES];
} fit;

void sc_time_base_start(sc_time_base *base, const sc_sstv_mode *mode, sc_sstv_manner manner)
{
    base->mode = mode;
    base->manner = manner;
    base->rhythm = sc_rhythm_of(mode);
    base->period = base->rhythm.period;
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
    const double due = line[-1].time + base->period, period = line->time - line[-1].time;
    if (fabs(period / rhythm->period - 1) < rhythm->tolerance)
        base->period += (period - base->period) / sc_min(before, 32);
    if (before > 1 && fabs(line->time - due) < 2 * SC_MS) {
        const double strength = sc_baseband_tone(signal, line->time, base->pulse.length, hz);
        line->time = due + (line->time - due) * sc_clampf((float)(strength - 5) / 4, 0.25f, 1);
    }
}

void sc_time_base_trim(sc_time_base *base, const sc_baseband *signal)
{
    (void)signal;
    base->end = sc_min(base->end, base->rhythm.lines);
}

double sc_time_base_at(const sc_time_base *base, int line, double after)
{
    const double lines = after / base->rhythm.period;
    const double straight = base->line[line].time + lines * base->period;
    if (!base->fitted)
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
    if (!(fabs(period / f->base->rhythm.period - 1) < 0.05))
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
    f->base->period =
        fabs(period / f->base->rhythm.period - 1) < 0.05 ? period : f->base->rhythm.period;
    for (int i = 0; i < f->count; i++) {
        f->line[i].jumps =
            i > 0 && fabs(f->line[i].time - f->line[i - 1].time - f->base->period) > least_jump;
        f->readings[i] = (sc_reading){.variance = f->line[i].heard ? 8 : INFINITY};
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
        measures[i] =
            sc_pulse_measure_at(&f->model, f->signal, f->line[i].time, speed_of(f), tone_of(f, i));
        noise[i] = (float)measures[i].noise;
        power[i] = (float)measures[i].power;
    }
    for (int i = 0; i < f->count; i++) {
        sc_timed_line *line = &f->line[i];
        line->power = local_mean(power, f->count, i);
        line->noise = local_mean(noise, f->count, i) + 1e-11 * line->power + 1e-30;
        f->own_noise[i] = noise[i] > 4 * line->noise ? noise[i] : line->noise;
        const double variance = measures[i].error_variance * f->own_noise[i] + tuning_floor;
        f->readings[i] = (sc_reading){.value = line->offset_hz + measures[i].error_hz,
                                      .variance = line->heard ? fmin(variance, 1e6) : INFINITY};
    }
    sc_kalman_smooth(f->readings, f->count, f->smooth);
    for (int i = 0; i < f->count; i++)
        f->line[i].offset_hz += sc_clampf((float)(f->smooth[i] - f->line[i].offset_hz), -99, 99);
}

static sc_reading peak_of(const float *likelihood, double step)
{
    double shift = 0, curvature = 0;
    if (!sc_pulse_peak(likelihood, &shift, &curvature))
        return (sc_reading){.variance = INFINITY};
    return (sc_reading){.value = step * shift, .variance = fmin(1.5 / curvature, 1e4) + time_floor};
}

static void time_pulses(fit *f)
{
    float likelihood[SC_PULSE_SHIFTS] = {0};
    double gathered = 0, moment = 0;
    for (int i = 0; i < f->count; i++) {
        const sc_timed_line *line = &f->line[i];
        f->readings[i] = (sc_reading){.variance = INFINITY};
        // Before the top line there is a header or a frame pulse, not what the model expects.
        if (line->heard && (f->base->first + i > 0 || f->model.before.length == 0)) {
            float match[SC_PULSE_SHIFTS];
            sc_pulse_match(&f->model, f->signal, line->time, speed_of(f), tone_of(f, i), match);
            for (int k = 0; k < SC_PULSE_SHIFTS; k++)
                likelihood[k] += (float)(match[k] / (f->own_noise[i] * RATE_HZ));
            const double snr = match[SC_PULSE_REACH] / (f->own_noise[i] * RATE_HZ);
            gathered += snr;
            moment += snr * i;
        }
        if (gathered > 0 && (gathered > group_snr || i + 1 == f->count || line[1].jumps)) {
            f->readings[lround(moment / gathered)] = peak_of(likelihood, f->model.step);
            for (int k = 0; k < SC_PULSE_SHIFTS; k++)
                likelihood[k] = 0;
            gathered = moment = 0;
        }
    }
    smooth_times(f);
}

/// The time for which the lines, averaged, are nearer to sync than to black.
static double pulse_length(const fit *f)
{
    enum { MARGIN = 3 * SC_MS, SPAN = 16 * SC_MS, LAG = 3 };
    const sc_sstv_band *band = f->base->mode->band;
    double above[SPAN] = {0};
    for (int i = 0; i < f->count; i++) {
        float re[SPAN + LAG], im[SPAN + LAG];
        sc_baseband_mix(f->signal, llround(f->line[i].time) - MARGIN, SPAN + LAG,
                        tone_of(f, i) + 0.6 * (band->black - band->sync), re, im);
        for (int k = 0; k < SPAN; k++)
            above[k] += sc_lag_product(re + k, im + k, 1, LAG).im;
    }
    int length = 0;
    for (int k = 0; k < SPAN; k++)
        length += above[k] < 0;
    return length;
}

static void choose_dialect(fit *f)
{
    const sc_sstv_mode *dialect = sc_sstv_mode_dialect(f->base->mode);
    if (!dialect)
        return;
    const sc_rhythm ours = f->base->rhythm, theirs = sc_rhythm_of(dialect);
    const double lean =
        ours.sync_length != theirs.sync_length
            ? (pulse_length(f) - ours.sync_length) / (theirs.sync_length - ours.sync_length)
            : (f->base->period - ours.period) / (theirs.period - ours.period);
    if (lean > 0.5) {
        f->base->mode = dialect;
        f->base->rhythm = theirs;
    }
}

/// A jump that took a pulse with it may lie on either side of that line.
static void widen_jumps(fit *f)
{
    for (int i = 1; i + 1 < f->count; i++)
        if (f->own_power[i] < 0.5 * f->line[i].power && f->line[i].jumps != f->line[i + 1].jumps) {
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
    find_period_and_jumps(&f);
    smooth_times(&f);
    const double tone_hz = base->rhythm.sync_length > 0 ? base->rhythm.sync_hz : SC_CENTRE_HZ;
    for (int i = 0; i < f.count; i++)
        f.line[i].offset_hz -= tone_hz * (1 / speed_of(&f) - 1);
    if (base->rhythm.sync_length == 0)
        return;
    choose_dialect(&f);
    sc_pulse_model_init(&f.model, base->mode);
    for (int pass = 0; pass < 3; pass++) {
        measure_pulses(&f);
        time_pulses(&f);
    }
    measure_pulses(&f);
    widen_jumps(&f);
    base->fitted = true;
}
