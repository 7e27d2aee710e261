// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/phase_resets.h"

#include <math.h>

enum {
    MOST_LINES = 20,
    COARSE_ANGLES = 8,
    HALVINGS = 4, ///< of the step between those, to a degree or two
};

/// A turned model must explain more by this much of one sample's energy in each pulse, which a
/// radio's filters alone do not give; and by so many standard errors, which fading does not.
static const double least_gain = 1, least_significance = 3.5;

typedef struct {
    const sc_time_base *base;
    const sc_baseband *signal;
    int lines[MOST_LINES], count;
} pulses;

/// The most energy that the model explains in each pulse, in samples' worth. Returns the sum.
static double explain(const pulses *p, const sc_pulse_model *model, double each[MOST_LINES])
{
    const double speed = p->base->period / p->base->rhythm.period;
    double sum = 0;
    for (int i = 0; i < p->count; i++) {
        const sc_timed_line *line = &p->base->line[p->lines[i]];
        float match[SC_PULSE_SHIFTS];
        double shift = 0, curvature = 0;
        sc_pulse_match(model, p->signal, line->time, speed,
                       p->base->rhythm.sync_hz / speed + line->offset_hz, match);
        each[i] = 0;
        if (sc_pulse_peak(match, &shift, &curvature)) {
            const double between = shift - round(shift);
            each[i] = (match[lround(shift) + SC_PULSE_REACH] + curvature * between * between / 2) /
                      line->power;
        }
        sum += each[i];
    }
    return sum;
}

static double try_angles(const pulses *p, const sc_pulse_model *unturned, const double turns[2],
                         double each[MOST_LINES])
{
    sc_pulse_model model = *unturned;
    sc_pulse_model_turn(&model, turns[0], turns[1]);
    return explain(p, &model, each);
}

/// Moves the angle of one flank by whole steps, for up to `reach` either way, to where it is best.
static void search(const pulses *p, const sc_pulse_model *model, double turns[2], int flank,
                   double step, int reach, double *most)
{
    const double start = turns[flank];
    double trial[2] = {turns[0], turns[1]}, each[MOST_LINES];
    for (int i = -reach; i <= reach; i++) {
        trial[flank] = start + i * step;
        const double sum = i ? try_angles(p, model, trial, each) : 0;
        turns[flank] = sum > *most ? trial[flank] : turns[flank];
        *most = fmax(*most, sum);
    }
}

/// Lines spread over the picture, in one of two sets that have none in common.
static pulses pick(const sc_time_base *base, const sc_baseband *signal, int set)
{
    pulses p = {base, signal, {0}, 0};
    const int step = 2 * ((base->end - base->first) / (2 * MOST_LINES) + 1);
    for (int i = base->first + 1 + set * (step / 2); i < base->end && p.count < MOST_LINES;
         i += step)
        if (base->line[i].heard && base->line[i].power > 0)
            p.lines[p.count++] = i;
    return p;
}

static bool helps(const pulses *p, const sc_pulse_model *model, const double turns[2])
{
    double plain[MOST_LINES], turned[MOST_LINES], squares = 0;
    const double gain = (try_angles(p, model, turns, turned) - explain(p, model, plain)) / p->count;
    for (int i = 0; i < p->count; i++)
        squares += pow(turned[i] - plain[i] - gain, 2);
    return gain > least_gain && gain * p->count > least_significance * sqrt(squares);
}

void sc_allow_for_phase_resets(sc_time_base *base, const sc_baseband *signal)
{
    const pulses fitted = pick(base, signal, 0), others = pick(base, signal, 1);
    if (base->rhythm.am || fitted.count < MOST_LINES / 2 || others.count < MOST_LINES / 2)
        return;
    // A scan ends in any phase, so then the one before the pulse says nothing.
    sc_pulse_model model = base->pulse;
    if (model.before.tones > 1)
        model.before.length = model.before.tones = 0;
    double turns[2] = {0}, each[MOST_LINES];
    const double unturned = explain(&fitted, &model, each);
    double most = unturned;
    for (int halving = 0; halving <= HALVINGS; halving++) {
        for (int flank = 1; flank >= (model.before.length > 0 ? 0 : 1); flank--)
            search(&fitted, &model, turns, flank, 1.0 / (COARSE_ANGLES << halving),
                   halving ? 1 : COARSE_ANGLES / 2, &most);
        if (most == unturned)
            return;
    }
    if (helps(&others, &model, turns)) {
        sc_pulse_model_turn(&model, turns[0], turns[1]);
        base->pulse = model;
    }
}
