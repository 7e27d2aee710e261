// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kalman_smoother.h"

#include <math.h>

static const double unknown = 1e12;

typedef struct {
    const sc_reading *readings;
    int count;
    double variance[SC_MOST_READINGS]; ///< that of the readings, raised for the wild ones
    /// A Kalman filter is linear, so it runs on the values and on a unit slope side by side.
    double value[SC_MOST_READINGS], ramp[SC_MOST_READINGS], doubt[SC_MOST_READINGS];
    double slope;
} filter;

/// Returns twice the negative log likelihood of the readings, at the best slope.
static double run_forward(filter *f, double walk)
{
    double value = 0, ramp = 0, doubt = unknown, cost = 0, vv = 0, vr = 0, rr = 1e-9;
    for (int i = 0; i < f->count; i++) {
        doubt += f->readings[i].jumps ? unknown : walk;
        if (isfinite(f->variance[i])) {
            const double spread = doubt + f->variance[i];
            const double v = f->readings[i].value - value, r = i - ramp;
            cost += log(spread);
            vv += v * v / spread;
            vr += v * r / spread;
            rr += r * r / spread;
            value += v * doubt / spread;
            ramp += r * doubt / spread;
            doubt *= f->variance[i] / spread;
        }
        f->value[i] = value;
        f->ramp[i] = ramp;
        f->doubt[i] = doubt;
    }
    f->slope = vr / rr;
    return cost + vv - vr * f->slope + log(rr);
}

static void run_back(const filter *f, double walk, double *smooth)
{
    double later = 0;
    for (int i = f->count - 1; i >= 0; i--) {
        double level = f->value[i] - f->slope * f->ramp[i];
        if (i + 1 < f->count) {
            const double step = f->readings[i + 1].jumps ? unknown : walk;
            level += (later - level) * f->doubt[i] / (f->doubt[i] + step);
        }
        later = level;
        smooth[i] = level + f->slope * i;
    }
}

static double likeliest_walk(filter *f)
{
    enum { WALKS = 15 };
    // Straight is by far the commonest, so a walk has to earn its place.
    const double handicap = 12, least_walk = 1e-5;
    double best = 0, least_cost = run_forward(f, 0) - handicap;
    for (int i = 0; i < WALKS; i++) {
        const double walk = least_walk * pow(4, i), cost = run_forward(f, walk);
        if (cost < least_cost) {
            least_cost = cost;
            best = walk;
        }
    }
    return best;
}

static void doubt_the_wild(filter *f, const double *smooth)
{
    for (int i = 0; i < f->count; i++)
        f->variance[i] =
            fmax(f->readings[i].variance, pow(f->readings[i].value - smooth[i], 2) / 2);
}

double sc_kalman_smooth(const sc_reading *readings, int count, double *smooth)
{
    filter f = {.readings = readings, .count = count};
    for (int i = 0; i < count; i++)
        f.variance[i] = readings[i].variance;
    // If most readings lie on a straight line, the others must not be taken for a walk.
    for (int pass = 0; pass < 4; pass++) {
        run_forward(&f, 0);
        run_back(&f, 0, smooth);
        doubt_the_wild(&f, smooth);
    }
    int near = 0;
    for (int i = 0; i < count; i++)
        if (isfinite(f.variance[i]))
            near += pow(readings[i].value - smooth[i], 2) < 2 * readings[i].variance ? 1 : -1;
    for (int i = 0; near <= 0 && i < count; i++)
        f.variance[i] = readings[i].variance;
    for (int pass = 0; pass < 2; pass++) {
        const double walk = likeliest_walk(&f);
        run_forward(&f, walk);
        run_back(&f, walk, smooth);
        doubt_the_wild(&f, smooth);
    }
    return f.slope;
}
