// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/line_tracker.h"

#include "base/number.h"
#include "dsp/median.h"
#include "sstv/receive/sync/line_parity.h"
#include "sstv/receive/sync/line_path.h"

#include <math.h>
#include <stdlib.h>

enum {
    /// The period is searched for until so many rows line up, or so many lines have been heard.
    SURE_ROWS = 16,
    SEARCHED_LINES = 32,
    SEARCH_EVERY_ROWS = 8,
    /// A few cells to spare keep the last row whole when the period is corrected.
    SPARE_CELLS = 8,
};

/// In units of sync evidence: rows that line up so well have suggested the period, or shown it
/// beyond doubt; an uneven path must gain so much on a steady one; and a pulse so clear counts in
/// full.
static const double likely_score = 8, sure_score = 32, uneven_gain = 6;
static const float clear_score = 6;

/// How far from its due time a pulse is still in step: at once, in samples, and as a share of the
/// time since, for a clock that drifts. The period itself is known to a millisecond over the lines
/// so far.
static const double step_slack = 3 * SC_MS, step_drift = 2e-4;

/// Samples are lost far more often than they are repeated, so the time from the last line is
/// rounded up from this share of a period: the first if that line was heard.
static const double rounding_after_heard = 0.8, rounding_after_silence = 0.6;

/// The tuning follows each pulse by at least this share of its error, of which no more is believed
/// than this. The start's own tuning counts as so many pulses.
static const double least_tuning_gain = 0.12, start_tuning_weight = 4;
static const float most_tuning_error_hz = 50;

struct sc_line_tracker {
    sc_line_start start;
    sc_line_path *path;
    int64_t origin; ///< the time of the path's first cell
    int rows;
    bool period_sure;
    int tunings;
    float row_offset_hz[SC_MAX_LINES];
    sc_sstv_lines lines;
};

sc_line_tracker *sc_line_tracker_create(sc_error *error)
{
    sc_line_tracker *tracker = sc_allocate(1, sizeof *tracker, error);
    if (tracker && !(tracker->path = sc_line_path_create(error))) {
        free(tracker);
        return NULL;
    }
    return tracker;
}

void sc_line_tracker_destroy(sc_line_tracker *tracker)
{
    if (tracker)
        sc_line_path_destroy(tracker->path);
    free(tracker);
}

void sc_line_tracker_start(sc_line_tracker *tracker, const sc_line_start *start)
{
    const double back =
        start->anchored ? 0 : fmax(ceil((start->time - start->earliest) / start->period), 0);
    tracker->start = *start;
    tracker->origin = llround(start->time - (back + 0.5) * start->period);
    tracker->rows = tracker->tunings = 0;
    tracker->lines.rhythm = sc_rhythm_of(start->mode);
    tracker->lines.period = start->period;
    tracker->lines.offset_hz = start->offset_hz;
    tracker->lines.count = tracker->lines.heard_end = 0;
    tracker->lines.full = tracker->lines.uneven = false;
    tracker->period_sure = false;
    sc_line_path_start(tracker->path, start->period / SC_CELL, start->anchored);
}

const sc_sstv_lines *sc_line_tracker_lines(const sc_line_tracker *tracker)
{
    return &tracker->lines;
}

void sc_line_tracker_retune(sc_line_tracker *tracker, double offset_hz)
{
    tracker->lines.offset_hz = offset_hz;
    tracker->tunings = 0;
}

bool sc_lines_in_step(const sc_sstv_lines *lines, int line, double time)
{
    const double since = time - lines->line[line].time, periods = round(since / lines->period);
    const double error = fabs(since - periods * lines->period);
    if (since >= 0 && error < step_slack) // as it nearly always is, and this is asked very often
        return true;
    const double known = fmax(lines->line[line].time - lines->line[0].time, 4 * lines->period);
    const double wander = lines->uneven ? SC_LONGEST_PAUSE / 2.0 * sqrt(fabs(periods)) : 0;
    return error < step_slack + wander + since * (step_drift + SC_MS / known);
}

/// Adds lines that were not heard, one period apart, until there are `count`.
static void coast(sc_sstv_lines *lines, int count)
{
    for (; lines->count < sc_min(count, SC_MAX_LINES); lines->count++) {
        const sc_sstv_line *last = &lines->line[lines->count - 1];
        lines->line[lines->count] =
            (sc_sstv_line){.time = last->time + lines->period, .offset_hz = last->offset_hz};
    }
}

/// With no header, the lines were picked out of everything that was heard for looking like lines.
/// So the first stretch of them has more to prove.
static int first_sure_row(const sc_path_step *steps, int rows)
{
    int first = 0;
    double total = 0;
    for (int row = 0; row < rows && total < sure_score; row++) {
        first = steps[row].heard ? first : row + 1;
        total = steps[row].heard ? total + steps[row].score : 0;
    }
    return total < sure_score ? rows : first;
}

/// Numbers the pulses of the path by the time between them.
static void number_lines(sc_line_tracker *t)
{
    sc_sstv_lines *lines = &t->lines;
    const sc_path_step *steps = sc_line_path_trace(t->path);
    const int rows = sc_line_path_rows(t->path);
    const bool has_sync = lines->rhythm.sync_length > 0;
    lines->line[0] = (sc_sstv_line){.time = t->start.time, .offset_hz = (float)t->start.offset_hz};
    lines->count = t->start.anchored;
    lines->heard_end = 0;
    for (int row = t->start.anchored ? 0 : first_sure_row(steps, rows); row < rows; row++) {
        const double time = has_sync ? (double)t->origin + steps[row].cell * SC_CELL
                                     : t->start.time + row * lines->period;
        if (!steps[row].heard || (!t->start.anchored && time < t->start.earliest))
            continue;
        int number = 0;
        if (lines->count > 0) {
            // After a long silence, pulses that are out of step are another picture's.
            if (time - lines->line[lines->count - 1].time >
                    SC_FADE_S * SC_BASEBAND_RATE_HZ + 3 * lines->period &&
                !sc_lines_in_step(lines, lines->count - 1, time))
                continue;
            const double rounding =
                row > 0 && steps[row - 1].heard ? rounding_after_heard : rounding_after_silence;
            const double since = (time - lines->line[lines->count - 1].time) / lines->period;
            number = sc_clamp(lines->count - 1 + (int)(since + rounding), 0, SC_MAX_LINES - 1);
        }
        coast(lines, number);
        lines->line[number] = (sc_sstv_line){time, t->row_offset_hz[sc_min(row, t->rows - 1)],
                                             steps[row].score, true};
        lines->count = lines->heard_end = number + 1;
    }
    if (lines->count > 0) {
        const double end = (double)t->origin + rows * lines->period;
        const double since = (end - lines->line[lines->count - 1].time) / lines->period;
        coast(lines, lines->count + (int)(since - 0.01));
    }
}

static void set_period(sc_line_tracker *t, double period)
{
    const sc_rhythm *rhythm = &t->lines.rhythm;
    if (fabs(period / t->start.expected_period - 1) > rhythm->tolerance ||
        rhythm->sync_length == 0 || t->lines.uneven)
        return;
    t->lines.period = period;
    sc_line_path_set_period(t->path, period / SC_CELL, false);
}

static void search_period(sc_line_tracker *t)
{
    const sc_rhythm *rhythm = &t->lines.rhythm;
    double period = 0;
    const double score = sc_line_path_search_period(t->path, t->start.expected_period / SC_CELL,
                                                    rhythm->tolerance, &period);
    if (score > likely_score)
        set_period(t, period * SC_CELL);
    t->period_sure = score > sure_score && t->rows >= SURE_ROWS;
}

/// Takes the lines to be uneven if they score much better so. Only a header can vouch for such
/// lines.
static void try_unevenness(sc_line_tracker *t)
{
    const sc_sstv_lines *lines = &t->lines;
    if (!t->start.has_header || lines->rhythm.sync_length == 0 || lines->uneven)
        return;
    const double period = lines->rhythm.period + SC_LONGEST_PAUSE / 2.0 - SC_CELL;
    const double steady = sc_line_path_total(t->path);
    sc_line_path_set_period(t->path, period / SC_CELL, true);
    t->lines.uneven = sc_line_path_total(t->path) > steady + uneven_gain;
    if (lines->uneven)
        t->lines.period = period;
    else
        sc_line_path_set_period(t->path, lines->period / SC_CELL, false);
}

/// From spans of lines, by their median first, since some of them hold a jump.
static void settle_period(sc_line_tracker *tracker)
{
    enum { SPAN = 12 };
    const float least_jump = 2.5f * SC_MS;
    const sc_sstv_lines *lines = &tracker->lines;
    float spans[SC_MAX_LINES];
    int count = 0;
    for (int i = SPAN; i < lines->heard_end; i++)
        if (lines->line[i].heard && lines->line[i - SPAN].heard)
            spans[count++] = (float)(lines->line[i].time - lines->line[i - SPAN].time);
    if (count < SPAN)
        return;
    const float median = sc_median(spans, count);
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += fabsf(spans[i] - median) < least_jump ? spans[i] : median;
    set_period(tracker, sum / count / SPAN);
    number_lines(tracker);
}

static void follow_tuning(sc_line_tracker *t, const sc_baseband *signal)
{
    sc_sstv_lines *lines = &t->lines;
    const sc_rhythm *rhythm = &lines->rhythm;
    if (lines->heard_end < lines->count || lines->count == 0 || rhythm->sync_length == 0)
        return;
    const sc_sstv_line *line = &lines->line[lines->count - 1];
    const double hz = rhythm->sync_hz + lines->offset_hz;
    const double length = rhythm->am ? rhythm->period / 3 : rhythm->sync_length - SC_MS;
    const double error_hz =
        sc_baseband_tune(signal, line->time + SC_MS / 2.0, (int)length, hz) - hz;
    const double gain = fmax(1 / (++t->tunings + start_tuning_weight), least_tuning_gain) *
                        sc_clampf(line->score / clear_score, 0, 1);
    lines->offset_hz +=
        gain * sc_clampf((float)error_hz, -most_tuning_error_hz, most_tuning_error_hz);
}

/// Scores the next line of cells, if the signal has reached so far.
static bool score_row(sc_line_tracker *t, const sc_baseband *signal, bool last)
{
    const int cells = sc_line_path_cells(t->path);
    const int wanted =
        (int)((sc_line_path_rows(t->path) + 1) * t->lines.period / SC_CELL) + SPARE_CELLS;
    const int count =
        sc_clamp(wanted - cells, (int)(0.9 * t->lines.period / SC_CELL), SC_MOST_CELLS);
    const int64_t start = t->origin + (int64_t)cells * SC_CELL;
    if (start + (last ? 0 : count * SC_CELL + SC_EVIDENCE_REACH) >= signal->end)
        return false;
    float *scores = t->rows < SC_MAX_LINES ? sc_line_path_extend(t->path, count) : NULL;
    t->lines.full = !scores;
    if (!scores)
        return false;
    sc_sync_evidence(signal, &t->lines.rhythm, t->lines.offset_hz, start, count, scores);
    t->row_offset_hz[t->rows++] = (float)t->lines.offset_hz;
    return true;
}

void sc_line_tracker_update(sc_line_tracker *tracker, const sc_baseband *signal, bool last)
{
    const int before = tracker->rows;
    while (score_row(tracker, signal, last)) {
    }
    const int rows = tracker->rows;
    if (rows == before)
        return;
    const bool doubled = (rows & (rows - 1)) == 0;
    const bool due = before == 0 || doubled || rows % SEARCH_EVERY_ROWS == 1;
    if (!tracker->period_sure && due && rows > 2 && tracker->lines.heard_end < SEARCHED_LINES)
        search_period(tracker);
    if (due && rows >= SEARCH_EVERY_ROWS && rows <= SEARCHED_LINES)
        try_unevenness(tracker);
    number_lines(tracker);
    if (doubled)
        settle_period(tracker);
    follow_tuning(tracker, signal);
}

void sc_line_tracker_conclude(sc_line_tracker *tracker, const sc_baseband *signal)
{
    settle_period(tracker);
    sc_restore_lost_lines(signal, tracker->start.mode, &tracker->lines);
}
