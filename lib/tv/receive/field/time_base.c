// SPDX-License-Identifier: GPL-3.0-or-later
// The spline is the Kalman smoother of an integrated random walk: the line period wanders, and
// each edge is measured with the same error, which is the unit of variance here.
#include "tv/receive/field/time_base.h"

#include <math.h>

enum { FEWEST_EDGES = 8, STIFFNESSES = 8 };

#define UNKNOWN 1e7
#define LEAST_WANDER 1e-10 // the variance of the period's change in a line: straight over a field
#define WANDER_RATIO 30.0
#define HANDICAP 6.0        // of the log likelihood: a suppler curve has to earn its place
#define LEAST_ERROR_US 2e-3 // what is finer than this is the sampling's doing, and is not followed
#define MOST_CHANGE_US 1.5  // from the flywheel

typedef struct {
    double late; // the edge, from a steady train
    bool seen, stepped;
    double foretold;          // what the filter expected of `late`
    double doubt, covariance; // of that, with itself and with the period
} edge;

// Returns twice the negative log likelihood, with the size of the measuring error fitted.
static double filter(edge *edges, int count, double wander, double least_error)
{
    double value = 0, slope = 0, vv = UNKNOWN, vs = 0, ss = UNKNOWN;
    double squares = 0, spreads = 1, log_spreads = 0;
    int used = 0;
    for (int i = 0; i < count; i++) {
        edge *now = &edges[i];
        vv += now->stepped ? UNKNOWN : 0;
        now->foretold = value;
        now->doubt = vv;
        now->covariance = vs;
        if (now->seen) {
            const double share = 1 / (vv + 1), error = now->late - value;
            squares += error * error * share;
            spreads *= vv + 1;
            if (spreads > 1e100) {
                log_spreads += log(spreads);
                spreads = 1;
            }
            used++;
            value += error * vv * share;
            slope += error * vs * share;
            ss -= vs * vs * share;
            vv *= share;
            vs *= share;
        }
        value += slope;
        vv += 2 * vs + ss;
        vs += ss;
        ss += wander;
    }
    return used * log(squares / used + least_error * least_error) + log_spreads + log(spreads);
}

// The backward pass, after Bryson and Frazier. It leaves the smoothed edges in `late`.
static void smooth(edge *edges, int count)
{
    double value_pull = 0, slope_pull = 0;
    for (int i = count - 1; i >= 0; i--) {
        edge *now = &edges[i];
        slope_pull += value_pull;
        if (now->seen)
            value_pull += (now->late - now->foretold - now->doubt * value_pull -
                           now->covariance * slope_pull) /
                          (now->doubt + 1);
        now->late = now->foretold + now->doubt * value_pull + now->covariance * slope_pull;
    }
}

static void fit(edge *edges, int count, double least_error)
{
    double best = LEAST_WANDER, wander = LEAST_WANDER;
    double least_cost = filter(edges, count, best, least_error) - HANDICAP;
    for (int i = 1; i < STIFFNESSES; i++) {
        wander *= WANDER_RATIO;
        const double cost = filter(edges, count, wander, least_error);
        best = cost < least_cost ? wander : best;
        least_cost = fmin(cost, least_cost);
    }
    filter(edges, count, best, least_error);
    smooth(edges, count);
}

void sc_time_base_correct(sc_tv_field *field)
{
    const double period = sc_tv_field_period(field), per_us = field->rate_hz * 1e-6;
    edge edges[SC_TV_MOST_FIELD_LINES];
    double flywheel[SC_TV_MOST_FIELD_LINES];
    int seen = 0;
    for (int i = 0; i < field->count; i++) {
        const sc_locked_line *line = &field->lines[i];
        flywheel[i] = sc_tv_field_time(field, i) - i * period;
        edges[i] = (edge){.late = flywheel[i] - line->sync_at + line->edge_at,
                          .seen = line->sync_seen,
                          .stepped = line->stepped};
        seen += line->sync_seen;
    }
    if (seen < FEWEST_EDGES)
        return;
    fit(edges, field->count, LEAST_ERROR_US * per_us);

    double gained = 0; // in a line, on the steady train
    for (int i = 0; i < field->count; i++) {
        sc_locked_line *line = &field->lines[i];
        if (i + 1 < field->count && !edges[i + 1].stepped)
            gained = edges[i + 1].late - edges[i].late;
        const double change = edges[i].late - flywheel[i];
        if (fabs(change) < MOST_CHANGE_US * per_us && fabs(gained) < MOST_CHANGE_US * per_us) {
            line->sync_at += change;
            line->period = period + gained;
        }
    }
}
