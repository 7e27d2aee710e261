// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/line_path.h"

#include "base/memory.h"
#include "base/number.h"
#include "kernels/peak.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

enum {
    CAPACITY = 480 * SC_BASEBAND_RATE_HZ / SC_CELL,
    MOST_BEND = 2,
    MOST_SLIP = SC_LONGEST_PAUSE / 2 / SC_CELL,
    JUMP = MOST_SLIP + 1,
    SEARCH_ROWS = 16,
    ANCHOR_REACH = 12 * SC_MS / SC_CELL,
};

/// Prices, as negative logs of the odds: of a bend by so many cells, of a jump to anywhere, and of
/// one among the places that an uneven sender's pulse may take.
static const float bend_cost[] = {0, 1.5f, 4}, jump_cost = 18, slip_cost = 2.5f;

/// Most clocks are nearly right: one at the end of its tolerance must score this much more.
static const float clock_cost = 3;

/// What a stretch of lines must score to count as a signal.
static const float least_stretch = 14;

struct sc_line_path {
    double period;
    bool anchored, uneven;
    double best_total;
    int cells, width;
    int rows;   ///< searched so far
    int traced; ///< rows whose `columns` and `steps` stand, if the path still leads to them
    int columns[SC_MAX_LINES];
    float total[SC_MOST_CELLS + 2 * MOST_SLIP];
    int best[SC_MAX_LINES]; ///< the column with the best total, after each row
    sc_path_step steps[SC_MAX_LINES];
    float evidence[CAPACITY];
    int8_t came_from[CAPACITY]; ///< a bend, or JUMP
};

sc_line_path *sc_line_path_create(sc_error *error)
{
    sc_line_path *path = sc_allocate_signal(1, sizeof *path, error);
    if (path)
        memset(path, 0, offsetof(sc_line_path, evidence));
    return path;
}

void sc_line_path_destroy(sc_line_path *path)
{
    free(path);
}

void sc_line_path_start(sc_line_path *path, double period, bool anchored)
{
    path->cells = path->width = 0;
    path->anchored = anchored;
    sc_line_path_set_period(path, period, false);
}

void sc_line_path_set_period(sc_line_path *path, double period, bool uneven)
{
    path->uneven = uneven;
    path->best_total = 0;
    path->period = fmin(period, SC_MOST_CELLS);
    path->width = (int)path->period;
    path->rows = path->traced = 0;
}

float *sc_line_path_extend(sc_line_path *path, int count)
{
    if (path->cells + count > CAPACITY || (path->cells + count) / path->period >= SC_MAX_LINES)
        return NULL;
    path->cells += count;
    return path->evidence + path->cells - count;
}

int sc_line_path_cells(const sc_line_path *path)
{
    return path->cells;
}

int sc_line_path_rows(const sc_line_path *path)
{
    return sc_min((int)(path->cells / path->period), SC_MAX_LINES);
}

static int row_start(const sc_line_path *path, int row)
{
    return (int)(row * path->period);
}

SC_INLINE float step_cost(bool uneven, int bend)
{
    return uneven ? slip_cost : bend_cost[abs(bend)];
}

SC_INLINE void try_step(const float *total, bool uneven, int bend, float *best, int *from)
{
    const float sum = total[bend] - step_cost(uneven, bend);
    *from = sum > *best ? bend : *from;
    *best = sum > *best ? sum : *best;
}

SC_INLINE void choose_steps(const float *restrict total, const float *restrict evidence, int width,
                            const bool uneven, float *restrict next, int8_t *restrict came_from)
{
    const int reach = uneven ? MOST_SLIP : MOST_BEND;
    for (int i = 0; i < width; i++) {
        float best = -jump_cost;
        int from = JUMP;
        // In two halves, each short enough to be unrolled.
        SC_UNROLLED
        for (int bend = -reach; bend < 0; bend++)
            try_step(total + i, uneven, bend, &best, &from);
        SC_UNROLLED
        for (int bend = 0; bend <= reach; bend++)
            try_step(total + i, uneven, bend, &best, &from);
        next[i] = best + evidence[i];
        came_from[i] = (int8_t)from;
    }
}

/// Totals are kept relative to the best of them.
static SC_MULTIVERSION(void, search_row, (sc_line_path * path), (path))
{
    const int width = path->width, start = row_start(path, path->rows);
    const float *restrict evidence = path->evidence + start;
    int8_t *restrict came_from = path->came_from + start;
    float *restrict total = path->total + MOST_SLIP, next[SC_MOST_CELLS];
    for (int i = 0; path->rows == 0 && i < width; i++)
        total[i] = path->anchored && abs(i - width / 2) > ANCHOR_REACH ? -jump_cost / 2 : 0;
    memcpy(total - MOST_SLIP, total + width - MOST_SLIP, MOST_SLIP * sizeof *total);
    memcpy(total + width, total, MOST_SLIP * sizeof *total);
    if (path->uneven)
        choose_steps(total, evidence, width, true, next, came_from);
    else
        choose_steps(total, evidence, width, false, next, came_from);
    const float most = sc_peak_of_sums((const float *[]){next}, 1, (size_t)width);
    path->best_total += most;
    for (int i = 0; i < width; i++)
        total[i] = next[i] - most;
    // Of equals, the middle one: that is where a mode without pulses stays.
    int best = width / 2;
    while (total[best] < 0)
        best = best + 1 < width ? best + 1 : 0;
    path->best[path->rows++] = best;
}

double sc_line_path_search_period(const sc_line_path *path, double nominal, double tolerance,
                                  double *period)
{
    const int width = sc_min((int)nominal, SC_MOST_CELLS);
    const int rows = sc_min((int)(path->cells / (nominal * (1 + tolerance))), SEARCH_ROWS);
    const int reach = (int)(nominal * tolerance * rows);
    float best = -INFINITY;
    for (int step = -reach; step <= reach; step++) {
        const double trial = nominal + (double)step / sc_max(rows, 1);
        const float *lines[SEARCH_ROWS];
        for (int row = 0; row < rows; row++)
            lines[row] = path->evidence + path->cells - width - lround(row * trial);
        const float score = sc_peak_of_sums(lines, (size_t)rows, (size_t)width) -
                            clock_cost * sqrtf((float)abs(step) / (float)(reach + 1));
        if (score > best) {
            best = score;
            *period = trial;
        }
    }
    return best;
}

/// A second, two-state, Viterbi search: a signal is there or it is not. The path pays for
/// its bends here too, since by bending it can pick a fair score out of noise.
static void mark_heard(sc_path_step *steps, int count)
{
    bool began[SC_MAX_LINES], ended[SC_MAX_LINES];
    float lead = -least_stretch; // of "there" over "not there"
    for (int i = 0; i < count; i++) {
        began[i] = lead <= -least_stretch;
        ended[i] = lead > 0;
        lead = sc_clampf(lead, -least_stretch, 0) + steps[i].score - steps[i].cost;
    }
    bool heard = lead > 0;
    for (int i = count - 1; i >= 0; i--) {
        steps[i].heard = heard;
        heard = heard ? !began[i] : ended[i];
    }
}

/// Noise can pass for a faint line or two. Beside strong lines it does not: this works inwards from
/// the outer line of a stretch, and unmarks any faint ones there.
static void trim(sc_path_step *outer, int inward, int length)
{
    enum { MOST = 12, STRONG = 4 }; // lines: that may be unmarked, and that they are held against
    // The least score of a strong line, and the shares of it under which one line and their mean
    // are faint.
    const float strong_score = 4, faint_share = 0.7f, faint_mean_share = 0.6f;
    float total = 0;
    int faint = 0;
    for (int count = 1; count <= MOST && count + STRONG <= length; count++) {
        float weakest = INFINITY;
        for (int i = count; i < count + STRONG; i++)
            weakest = fminf(weakest, outer[inward * i].score);
        const float innermost = outer[inward * (count - 1)].score;
        total += innermost;
        if (weakest > strong_score && innermost < faint_share * weakest &&
            total < faint_mean_share * weakest * (float)count)
            faint = count;
    }
    for (int i = 0; i < faint; i++)
        outer[inward * i].heard = false;
}

static void trim_stretches(sc_path_step *steps, int count)
{
    for (int first = 0, end = 0; first < count; first = end + 1) {
        for (end = first; end < count && steps[end].heard;)
            end++;
        if (end > first) {
            trim(steps + first, 1, end - first);
            trim(steps + end - 1, -1, end - first);
        }
    }
}

double sc_line_path_total(sc_line_path *path)
{
    while (path->rows < sc_line_path_rows(path))
        search_row(path);
    return path->best_total;
}

const sc_path_step *sc_line_path_trace(sc_line_path *path)
{
    sc_line_path_total(path);
    int column = path->rows > 0 ? path->best[path->rows - 1] : 0;
    for (int row = path->rows - 1; row >= 0; row--) {
        if (row < path->traced && path->columns[row] == column)
            break;
        path->columns[row] = column;
        const int cell = row_start(path, row) + column;
        path->steps[row] = (sc_path_step){.cell = cell, .score = path->evidence[cell]};
        if (cell > 0 && cell + 1 < path->cells) {
            const float *e = path->evidence + cell, curve = 2 * e[0] - e[-1] - e[1];
            path->steps[row].cell += curve > 0 ? sc_clampf((e[1] - e[-1]) / (2 * curve), -1, 1) : 0;
        }
        const int from = (int)path->came_from[cell];
        path->steps[row].cost = from == JUMP ? jump_cost / 3 : step_cost(path->uneven, from);
        column = from == JUMP ? path->best[sc_max(row - 1, 0)]
                              : (column + from + path->width) % path->width;
    }
    path->traced = path->rows - 1; // the last step may lack the cell after it
    mark_heard(path->steps, path->rows);
    trim_stretches(path->steps, path->rows);
    return path->steps;
}
