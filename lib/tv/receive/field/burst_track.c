// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/field/burst_track.h"

#include "base/complex_number.h"
#include "base/number.h"
#include "kernels/turns.h"

#include <float.h>
#include <math.h>

#define TURN (2 * M_PI)
#define DISC_HANDICAP 1.02f // counting lines brings in their jitter, so it must fit clearly better
#define NO_BURST_V 0.005f

// How far the subcarrier may be from where it is expected, in turns a line.
#define CRYSTAL_TURNS 0.06 // 200 ppm
#define GATE_TURNS 0.7     // as it is measured within bursts that have no noise

enum { MOST = SC_TV_MOST_FIELD_LINES, BLANK_LINES_USED = 10, WANDER_LAG = 4, WIDTHS = 6 };

enum { PLACING_STEP = 7 }; // lines
#define SHIFT_STEP_US 0.35
#define SYNC_CLEARANCE_US 0.3
#define LATEST_US 1.3      // any later, and the gate would meet the picture
#define WORTH_A_SHIFT 1.1f // times the power

// C's own product checks for infinities, and is many times slower.
static float complex times(float complex a, float complex b)
{
    return CMPLXF(crealf(a) * crealf(b) - cimagf(a) * cimagf(b),
                  crealf(a) * cimagf(b) + cimagf(a) * crealf(b));
}

static float power_of(float complex z)
{
    return crealf(z) * crealf(z) + cimagf(z) * cimagf(z);
}

static float complex turned(float complex z, double turns)
{
    const float part = (float)(turns - (double)(int64_t)turns);
    return times(z, CMPLXF(sc_cos_turns(part), sc_sin_turns(part)));
}

static float complex correlation(const float complex *bursts, int count, int lag)
{
    float complex sum = 0;
    for (int i = lag; i < count; i++)
        sum += times(bursts[i], conjf(bursts[i - lag]));
    return sum;
}

static void choose_oscillator(sc_burst_track *track, const sc_tv_field *field)
{
    const double per_sample = track->gate->standard->subcarrier_hz / field->rate_hz;
    const double per_line = per_sample * sc_tv_field_period(field);
    float complex by_lines[MOST];
    for (int i = 0; i < track->count; i++) {
        const double at_edge = per_sample * (field->lines[track->first + i].sync_at - track->shift);
        track->turns[i] = per_sample * sc_tv_field_time(field, track->first + i);
        by_lines[i] = turned(track->bursts[i], at_edge - i * per_line);
        track->bursts[i] = turned(track->bursts[i], at_edge - track->turns[i]);
    }
    if (cabsf(correlation(by_lines, track->count, WANDER_LAG)) <=
        DISC_HANDICAP * cabsf(correlation(track->bursts, track->count, WANDER_LAG)))
        return;
    for (int i = 0; i < track->count; i++) {
        track->turns[i] = i * per_line;
        track->bursts[i] = by_lines[i];
    }
}

static float power_at(const sc_burst_gate *gate, const sc_tv_field *field, int shift)
{
    float power = 0;
    for (int i = field->first_shown; i < field->count; i += PLACING_STEP) {
        const sc_gated_burst got = sc_burst_gate_measure(gate, &field->lines[i], shift);
        power += got.re[0] * got.re[0] + got.im[0] * got.im[0];
    }
    return power;
}

// Microcontrollers put the burst wherever their timing allows. The gate is kept off the sync's
// edge, which would pass for one.
static int place_gate(const sc_burst_gate *gate, const sc_tv_field *field)
{
    const double per_us = field->rate_hz * 1e-6;
    const double earliest = (field->lines[field->count - 1].sync_us + SYNC_CLEARANCE_US) * per_us;
    float most = power_at(gate, field, 0);
    int best = 0;
    for (int direction = -1; direction <= 1 && best == 0; direction += 2) {
        const int step = direction * (int)ceil(SHIFT_STEP_US * per_us);
        while (gate->first + best + step >= earliest && best + step <= LATEST_US * per_us) {
            const float power = power_at(gate, field, best + step);
            if (!(power > WORTH_A_SHIFT * most))
                break;
            most = power;
            best += step;
        }
    }
    return best;
}

void sc_burst_track_measure(sc_burst_track *track, const sc_burst_gate *gate,
                            const sc_tv_field *field)
{
    track->gate = gate;
    track->first = sc_max(field->first_shown - BLANK_LINES_USED, 0);
    track->count = field->count - track->first;
    track->shift = place_gate(gate, field);
    float power = FLT_MIN, moment = 0;
    for (int i = 0; i < track->count; i++) {
        const sc_gated_burst got =
            sc_burst_gate_measure(gate, &field->lines[track->first + i], track->shift);
        track->bursts[i] = CMPLXF(got.re[0], got.im[0]);
        power += power_of(track->bursts[i]);
        moment += got.im[1] * got.re[0] - got.re[1] * got.im[0];
    }
    track->power = power / (float)track->count;
    track->offset_hz = moment / power / (TURN * gate->spread_s2);
    track->step = 0;
    track->coherence = 0;
    if (track->power < NO_BURST_V * NO_BURST_V)
        return;
    choose_oscillator(track, field);

    // PAL's burst turns a quarter forward and a quarter back on alternate lines.
    const bool pal = gate->standard->colour == SC_TV_PAL;
    float sizes = FLT_MIN;
    for (int i = 1; i < track->count; i++) {
        const float complex product = times(track->bursts[i], conjf(track->bursts[i - 1]));
        track->step += pal ? times(product, CMPLXF(0, i % 2 ? -1 : 1)) : product;
        sizes += sqrtf(power_of(product));
    }
    track->coherence = cabsf(track->step) / sizes;
    track->step /= (float)track->count;
}

// Bursts a line apart give the drift only to within a whole turn, or half of one in PAL. The
// subcarrier is either at its nominal frequency, or off by as much as the lines are.
static double likeliest_drift(const sc_burst_track *track, const sc_tv_field *field, int *ident)
{
    const sc_tv_standard *standard = track->gate->standard;
    const double line_s = sc_tv_field_period(field) / field->rate_hz;
    const double with_lines = standard->subcarrier_hz * (1 / standard->line_hz - line_s);
    const double seen = cargf(track->step) / TURN, unit = standard->colour == SC_TV_PAL ? 0.5 : 1;
    const double gate_turns = GATE_TURNS / (track->coherence * track->coherence);
    double best = 0, least_cost = INFINITY;
    for (int guess = 0; guess < 2; guess++) {
        const double expected = guess * with_lines, units = round((expected - seen) / unit);
        const double drift = seen + units * unit;
        const double cost = guess + fmin(pow((drift - expected) / CRYSTAL_TURNS, 2), 9) +
                            fmin(pow((drift - track->offset_hz * line_s) / gate_turns, 2), 3);
        if (cost < least_cost) {
            least_cost = cost;
            best = drift;
            *ident = unit == 1 || (long)units % 2 == 0 ? 1 : -1;
        }
    }
    return best;
}

// Sums the neighbours of each burst, with weights that fall by `keep` a line. Returns how well
// they foretell it.
static float neighbours(const float complex *bursts, int count, float keep, float complex *sums)
{
    float complex running = 0;
    for (int i = 0; i < count; i++) {
        sums[i] = running;
        running = keep * (running + bursts[i]);
    }
    running = 0;
    float match = 0;
    for (int i = count - 1; i >= 0; i--) {
        sums[i] += running;
        running = keep * (running + bursts[i]);
        match += crealf(times(bursts[i], conjf(sums[i]))) / sqrtf(power_of(sums[i]) + FLT_MIN);
    }
    return match;
}

// Smooths over as many lines as cross-validation finds best. Returns the bursts' amplitude.
static float smooth(float complex *bursts, int count)
{
    static const float keeps[WIDTHS] = {0.98f, 0.95f, 0.88f, 0.75f, 0.5f, 0.2f};
    float complex sums[MOST];
    float best = keeps[0], most = -INFINITY;
    for (int i = 0; i < WIDTHS; i++) {
        const float match = neighbours(bursts, count, keeps[i], sums);
        best = match > most ? keeps[i] : best;
        most = fmaxf(match, most);
    }
    neighbours(bursts, count, best, sums);

    // Lines with no burst at all, as in a drop-out, do not count against the others' amplitude.
    const float faint = most * most / (float)(count * count) / 400;
    int present = 0;
    for (int i = 0; i < count; i++) {
        present += power_of(bursts[i]) > faint;
        bursts[i] += sums[i];
    }
    return most / (float)sc_max(present, 1);
}

// Stops the bursts turning, by looking ever further apart. Returns the drift that is taken out.
static double stop_drift(sc_burst_track *track, double drift, int ident)
{
    const double swing = track->gate->standard->colour == SC_TV_PAL ? ident / 8.0 : 0;
    for (int lag = 4; lag <= 64 && 2 * lag < track->count; lag *= 4) {
        const float complex product = correlation(track->bursts, track->count, lag);
        if (cabsf(product) < 0.6f * cabsf(track->step) * (float)(track->count - lag))
            break;
        drift += cargf(turned(product, -drift * lag)) / (TURN * lag);
    }
    for (int i = 0; i < track->count; i++)
        track->bursts[i] = turned(track->bursts[i], (i % 2 ? -swing : swing) - i * drift);
    return drift;
}

void sc_burst_track_follow(sc_burst_track *track, const sc_tv_field *field,
                           sc_colour_reference *references)
{
    const sc_tv_standard *standard = track->gate->standard;
    int ident = 1;
    double drift = likeliest_drift(track, field, &ident);
    drift = stop_drift(track, drift, ident);
    const float strength = smooth(track->bursts, track->count) / (standard->burst_vpp / 2);

    double left = 0; // of the phase, unwrapped
    for (int i = 0; i < track->count; i++) {
        const double change = cargf(track->bursts[i]) / TURN - left;
        left += change - round(change);
        track->turns[i] += i * drift + left;
    }

    const double nominal = standard->subcarrier_hz / field->rate_hz;
    double per_sample = nominal;
    for (int i = 0; i < track->count; i++) {
        const int index = track->first + i;
        if (i + 1 < track->count && !field->lines[index + 1].stepped)
            per_sample = (track->turns[i + 1] - track->turns[i]) /
                         (sc_tv_field_time(field, index + 1) - sc_tv_field_time(field, index));
        // The burst's steady part is -sin, which stands a quarter turn ahead of cos.
        const double middle = track->gate->middle + track->shift;
        references[index] = (sc_colour_reference){
            .standard = standard,
            .strength = strength,
            .ident = standard->colour == SC_TV_PAL && i % 2 ? -ident : ident,
            .turns = track->turns[i] - 0.25 + nominal * middle -
                     per_sample * (middle + field->lines[index].sync_at),
            .turns_per_sample = per_sample,
        };
    }
}
