// SPDX-License-Identifier: GPL-3.0-or-later
// A value that moves in a straight line from one TV line to the next: an alpha-beta filter, whose
// gains are those of a least-squares fit to the last `memory` lines.
#pragma once

typedef struct {
    double value;
    double slope;
    double memory;
} sc_trend;

/// How many lines an estimate is averaged over: more as the noise rises.
typedef struct {
    double least, per_noise, most;
} sc_memory_rule;

static inline double sc_memory_lines(sc_memory_rule rule, double noise)
{
    const double lines = rule.least + rule.per_noise * noise;
    return lines < rule.most ? lines : rule.most;
}

static inline void sc_trend_correct(sc_trend *fit, double error, double longest_memory)
{
    const double n = fit->memory =
        fit->memory + 1 < longest_memory ? fit->memory + 1 : longest_memory;
    const double share = error / (n * (n + 1));
    fit->value += share * 2 * (2 * n - 1);
    fit->slope += share * 6;
}
