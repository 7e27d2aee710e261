// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/placement.h"

#include "base/number.h"
#include "sstv/receive/sync/line_parity.h"

#include <math.h>

/// So few lines are not missed for certain when they are faint.
enum { DOUBTFUL_LINES = 4 };

static double mean_score(const sc_sstv_line *lines, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += lines[i].score / count;
    return sum;
}

/// A picture that is short has lost one end. The true end is the one where the signal starts or
/// stops all at once, and at the edge of a line.
static bool lost_its_top(const sc_sstv_lines *lines, int count, const sc_circumstances *c)
{
    const double overrun = sc_line_end(lines, count - 1) - c->cut;
    if (c->ended_whole)
        return true;
    if (overrun > -lines->period && fabs(overrun + SC_BLOCK / 2.0) > SC_BLOCK)
        return false;
    if (lines->line[0].time - c->earliest < 1.5 * lines->period)
        return true;
    const int edge = sc_min(count, 6);
    return mean_score(lines->line, edge) < mean_score(lines->line + count - edge, edge) - 1;
}

sc_placement sc_placement_of(const sc_baseband *signal, const sc_sstv_mode *mode,
                             const sc_sstv_lines *lines, const sc_circumstances *circumstances)
{
    int begun = lines->count;
    while (begun > 0 && lines->line[begun - 1].time > circumstances->cut - lines->period / 4)
        begun--;
    int count = sc_min(lines->heard_end, begun);
    if (!circumstances->named)
        mode = sc_rhythm_by_length(mode, count);
    const sc_rhythm rhythm = sc_rhythm_of(mode);
    int first = circumstances->anchored ? 0 : sc_line_parity(signal, mode, lines);
    const int missing = rhythm.lines - first - count;
    // A line or two too many come from noise, or from the bits of a header that was not read.
    if (!circumstances->anchored && missing < 0 && -missing - first <= 2) {
        const int excess = count - rhythm.lines;
        const int skip = excess - (excess + first) % rhythm.lines_per_cycle;
        if (skip > 0 &&
            mean_score(lines->line, skip) <= mean_score(lines->line + count - skip, skip) + 2)
            return (sc_placement){mode, skip, 0, rhythm.lines};
    }
    if (count > 0 && missing > 0 && !circumstances->anchored &&
        lost_its_top(lines, count, circumstances))
        first += missing - (rhythm.lines_per_cycle == 2 ? missing % 2 : 0); // its parity is known
    else if (count > 0 && missing <= DOUBTFUL_LINES)
        count = begun;
    return (sc_placement){mode, 0, first, sc_min(count, rhythm.lines - first)};
}
