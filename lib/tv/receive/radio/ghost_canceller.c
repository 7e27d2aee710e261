// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/ghost_canceller.h"

#include "dsp/median.h"
#include "tv/receive/lock/sync_measure.h"
#include "tv/receive/radio/colour_echo.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The field sync is drawn at points an eighth of a microsecond apart, which count delays too.
enum {
    PER_US = 8,
    LINES = 6,
    SLOPE_REACH = 3,
    EDGE_REACH = 7, // an echo any nearer to an edge is lost in the edge's own shape
    LONGEST = 24 * PER_US,
    LEAD = LONGEST + 2 * PER_US, // points before the field sync starts
    POINTS = LEAD + LINES * 61 * PER_US,
    MOST_EDGES = 32,
    MOST_ECHOES = 4,
    RESTING_FIELDS = 7, // between looks, once nothing more is found
};

#define SMOOTHING_US 0.4
#define WEAKEST 0.04f
#define SIGMAS 7.0f // times the median size of what lies at other delays
#define SAME_ECHO_US 0.4
#define MOST_GAIN 0.8f         // of all the echoes together, which keeps the recursion stable
#define MOST_COLOUR_GAIN 0.97f // the same, with the colour band's own echo
#define MUST_LEAVE 0.97f       // of the disturbance between the edges, or an echo is not believed
#define MOST_NOISE 1.0f        // as a part of the sync's height

typedef struct {
    double delay; // in samples, or in points
    float gain;
} echo;

struct sc_ghost_canceller {
    double per_us;
    size_t block, past;
    float *output; // `past` old samples, then a block
    echo echoes[MOST_ECHOES];
    int count, resting;
    sc_colour_echo *colour; // goes with the strongest

    float slopes[POINTS], trial[POINTS];
    bool near_edge[POINTS];
    float edges[MOST_EDGES], signs[MOST_EDGES];
    int edge_count;
};

sc_ghost_canceller *sc_ghost_canceller_create(double rate_hz, size_t block, sc_error *error)
{
    sc_ghost_canceller *canceller = sc_allocate(1, sizeof *canceller, error);
    if (!canceller)
        return NULL;
    canceller->per_us = rate_hz * 1e-6;
    canceller->block = block;
    canceller->past =
        (size_t)(((double)LONGEST / PER_US + SC_COLOUR_ECHO_REACH_US) * canceller->per_us) + 4;
    canceller->output = sc_allocate(canceller->past + block, sizeof(float), error);
    canceller->colour = sc_colour_echo_create(rate_hz, error);
    if (canceller->output && canceller->colour)
        return canceller;
    sc_ghost_canceller_destroy(canceller);
    return NULL;
}

void sc_ghost_canceller_destroy(sc_ghost_canceller *canceller)
{
    if (!canceller)
        return;
    free(canceller->output);
    sc_colour_echo_destroy(canceller->colour);
    free(canceller);
}

// Takes an echo of what came before out of `count` samples, by Catmull-Rom interpolation.
static void subtract(const echo *ghost, float *samples, size_t count)
{
    const float t = (float)(ghost->delay - floor(ghost->delay)), half = ghost->gain / 2;
    const float taps[] = {half * t * t * (t - 1), half * t * (1 + t * (4 - 3 * t)),
                          half * (2 + t * t * (3 * t - 5)), half * t * (t * (2 - t) - 1)};
    const float *from = samples - (size_t)ghost->delay - 2;
#pragma omp simd
    for (size_t n = 0; n < count; n++)
        samples[n] -= taps[0] * from[n] + taps[1] * from[n + 1] + taps[2] * from[n + 2] +
                      taps[3] * from[n + 3];
}

void sc_ghost_canceller_run(sc_ghost_canceller *canceller, float *video)
{
    if (canceller->count == 0)
        return;
    const size_t block = canceller->block;
    float *output = canceller->output + canceller->past;
    memmove(canceller->output, canceller->output + block, canceller->past * sizeof(float));
    memcpy(output, video, block * sizeof(float));
    // Each echo is of the output, so no more can be done at once than the shortest delay.
    size_t stride = sc_colour_echo_stride(canceller->colour);
    stride = stride < block ? stride : block;
    for (int i = 0; i < canceller->count; i++)
        stride = (size_t)fmin((double)stride, canceller->echoes[i].delay - 1);
    for (size_t done = 0; done < block; done += stride) {
        const size_t count = block - done < stride ? block - done : stride;
        for (int i = 0; i < canceller->count; i++)
            subtract(&canceller->echoes[i], output + done, count);
        sc_colour_echo_subtract(canceller->colour, output + done, count);
    }
    memcpy(video, output, block * sizeof(float));
}

// Draws the slopes, in sync heights, and finds the edges where the level crosses half way.
static void draw(sc_ghost_canceller *canceller, const sc_locked_line *line)
{
    const sc_tv_sync_probe probe = {line->video, canceller->per_us, line->sync_us};
    const double start = line->sync_at - line->place.half * line->period / 2;
    const double reach_us = fmax(SMOOTHING_US, 1 / canceller->per_us);
    float *levels = canceller->trial;
    for (int k = 0; k < POINTS; k++) {
        const double us = (double)(k - LEAD) / PER_US;
        levels[k] =
            (sc_tv_sync_level(probe, start, us - reach_us, us + reach_us) - line->blanking) /
                line->sync_height +
            0.5f;
    }
    memset(canceller->slopes, 0, sizeof canceller->slopes);
    memset(canceller->near_edge, 0, sizeof canceller->near_edge);
    for (int k = SLOPE_REACH; k < POINTS - SLOPE_REACH; k++)
        canceller->slopes[k] = levels[k + SLOPE_REACH] - levels[k - SLOPE_REACH];

    // A ghost moves the levels, so an edge is a slope that is steep and the steepest around.
    canceller->edge_count = 0;
    for (int k = LEAD - PER_US; k < POINTS - 2 * EDGE_REACH && canceller->edge_count < MOST_EDGES;
         k++) {
        const float *slope = canceller->slopes + k, size = fabsf(*slope);
        bool steepest = size > 0.55f;
        for (int away = 1; steepest && away <= EDGE_REACH; away++)
            steepest = size > fabsf(slope[-away]) && size >= fabsf(slope[away]);
        if (!steepest)
            continue;
        // Its top is flat, so its middle is found from its flanks.
        const float lean = (slope[3] - slope[-3]) / (slope[2] - slope[4] + slope[-2] - slope[-4]);
        canceller->edges[canceller->edge_count] = (float)k + (fabsf(lean) < 1 ? 2 * lean : 0);
        canceller->signs[canceller->edge_count++] = copysignf(1, *slope);
        memset(canceller->near_edge + k - EDGE_REACH, true, 2 * EDGE_REACH + 1);
    }
}

// The mean slope at a delay after the edges. Past 0, those that meet another edge are left out.
static float response(const sc_ghost_canceller *canceller, int delay, bool masked)
{
    float sum = 0;
    int used = 0;
    for (int i = 0; i < canceller->edge_count; i++) {
        const int k = (int)canceller->edges[i] + delay;
        if (k + 1 >= POINTS || (masked && canceller->near_edge[k]))
            continue;
        const float part = canceller->edges[i] - floorf(canceller->edges[i]);
        sum += canceller->signs[i] *
               (canceller->slopes[k] + part * (canceller->slopes[k + 1] - canceller->slopes[k]));
        used++;
    }
    return used > 0 ? sum / (float)used : 0;
}

static float disturbance(const sc_ghost_canceller *canceller, const float *slopes)
{
    float sum = 0;
    for (int k = LEAD; k < POINTS; k++)
        sum += canceller->near_edge[k] ? 0 : slopes[k] * slopes[k];
    return sum;
}

// Finds the strongest echo, and if the slopes are the flatter without it, takes it out of them.
static bool pursue(sc_ghost_canceller *canceller, echo *found)
{
    float responses[LONGEST] = {0}, sizes[LONGEST];
    int peak = EDGE_REACH + 1, count = 0;
    for (int delay = EDGE_REACH + 1; delay < LONGEST; delay++) {
        responses[delay] = response(canceller, delay, true);
        sizes[count++] = fabsf(responses[delay]);
        if (delay < LONGEST - 4 && fabsf(responses[delay]) > fabsf(responses[peak]))
            peak = delay;
    }
    const float *at = responses + peak, direct = response(canceller, 0, false);
    const float lean = (at[3] - at[-3]) / (at[2] - at[4] + at[-2] - at[-4]);
    *found = (echo){peak + (peak > EDGE_REACH + 4 && fabsf(lean) < 1 ? 2 * lean : 0), *at / direct};
    if (!(fabsf(found->gain) > WEAKEST && fabsf(*at) > SIGMAS * sc_median(sizes, count)))
        return false;

    memcpy(canceller->trial, canceller->slopes, sizeof canceller->trial);
    for (int k = LEAD; k + 4 <= POINTS; k += 4)
        subtract(found, canceller->trial + k, 4);
    if (!(disturbance(canceller, canceller->trial) <
          MUST_LEAVE * disturbance(canceller, canceller->slopes)))
        return false;
    memcpy(canceller->slopes, canceller->trial, sizeof canceller->slopes);
    return true;
}

static void add(sc_ghost_canceller *canceller, echo found, float level)
{
    found.delay *= canceller->per_us / PER_US;
    int index = canceller->count;
    float others = 0;
    for (int i = 0; i < canceller->count; i++)
        if (index == canceller->count &&
            fabs(canceller->echoes[i].delay - found.delay) < SAME_ECHO_US * canceller->per_us)
            index = i;
        else
            others += fabsf(canceller->echoes[i].gain);
    if (index < canceller->count)
        found = (echo){canceller->echoes[index].delay, canceller->echoes[index].gain + found.gain};
    if (index == MOST_ECHOES || others + fabsf(found.gain) > MOST_GAIN || found.delay < 2)
        return;
    for (size_t n = 0; canceller->count == 0 && n < canceller->past + canceller->block; n++)
        canceller->output[n] = level;
    canceller->echoes[index] = found;
    canceller->count += index == canceller->count;
    if (fabsf(found.gain) < WEAKEST / 2)
        canceller->echoes[index] = canceller->echoes[--canceller->count];
}

static void place_colour(sc_ghost_canceller *canceller)
{
    echo strongest = {0};
    float spare = MOST_COLOUR_GAIN;
    for (int i = 0; i < canceller->count; i++) {
        spare -= fabsf(canceller->echoes[i].gain);
        if (fabsf(canceller->echoes[i].gain) > fabsf(strongest.gain))
            strongest = canceller->echoes[i];
    }
    sc_colour_echo_place(canceller->colour, (size_t)lround(strongest.delay), spare);
}

void sc_ghost_canceller_learn(sc_ghost_canceller *canceller, const sc_locked_line *line)
{
    if (!line->line_locked && canceller->count + canceller->resting != 0) {
        canceller->count = canceller->resting = 0;
        place_colour(canceller);
    }
    sc_colour_echo_learn(canceller->colour, line);
    if (!line->field_locked || line->place.half / 2 != LINES || line->noise > MOST_NOISE ||
        canceller->resting-- > 0)
        return;
    draw(canceller, line);
    int found = 0;
    for (echo next; canceller->edge_count >= 4 && found < MOST_ECHOES && pursue(canceller, &next);
         found++)
        add(canceller, next, line->blanking);
    place_colour(canceller);
    canceller->resting = found > 0 ? 0 : RESTING_FIELDS;
}
