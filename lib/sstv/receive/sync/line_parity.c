// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/line_parity.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

/// Shorter tones are porches, which both kinds of line have.
static const double least_tone_ms = 4;

/// It takes six clear lines to show a change of places, which noise does not imitate.
static const float most_evidence = 4, change_cost = 22;

/// Positive if line i is of the kind that it would be with a parity of 0.
static double evidence_of(const sc_baseband *signal, const sc_sstv_mode *mode,
                          const sc_sstv_lines *lines, int i)
{
    const sc_sstv_line *line = &lines->line[i];
    const double period = lines->rhythm.period;
    double evidence = 0;
    for (int s = 0; s < mode->segment_count; s++) {
        const sc_sstv_segment *tone = &mode->segments[s];
        if (tone->kind != SC_SSTV_TONE || tone->ms < least_tone_ms)
            continue;
        const double start = sc_sstv_segment_start_ms(mode, s) * SC_MS;
        const double time = line->time + fmod(start, period) * lines->period / period;
        evidence +=
            (i % 2 == (start >= period) ? 1 : -1) *
            sc_baseband_tone(signal, time, (int)(tone->ms * SC_MS), tone->hz + line->offset_hz);
    }
    return evidence;
}

int sc_line_parity(const sc_baseband *signal, const sc_sstv_mode *mode, const sc_sstv_lines *lines)
{
    double evidence = 0;
    for (int i = 0; lines->rhythm.lines_per_cycle == 2 && i < lines->heard_end; i++)
        evidence += evidence_of(signal, mode, lines, i);
    return evidence < 0;
}

static void insert_blank(sc_sstv_lines *lines, int before)
{
    sc_sstv_line *line = &lines->line[before];
    memmove(line + 1, line, (size_t)(lines->count - before) * sizeof *line);
    *line = (sc_sstv_line){.time = line->time, .offset_hz = line->offset_hz};
    lines->count++;
    lines->heard_end++;
}

/// A Viterbi search with two states, which needs only the lead of parity 0 over parity 1.
void sc_restore_lost_lines(const sc_baseband *signal, const sc_sstv_mode *mode,
                           sc_sstv_lines *lines)
{
    if (lines->rhythm.lines_per_cycle != 2)
        return;
    float lead[SC_MAX_LINES] = {0}, total = 0;
    for (int i = 0; i < lines->heard_end; i++) {
        const double evidence = lines->line[i].heard ? evidence_of(signal, mode, lines, i) : 0;
        lead[i] = total = sc_clampf(total, -change_cost, change_cost) +
                          sc_clampf((float)evidence, -most_evidence, most_evidence);
    }
    float side = total < 0 ? -1 : 1;
    for (int i = lines->heard_end - 1; i > 0 && lines->count < SC_MAX_LINES; i--)
        if (side * lead[i - 1] < -change_cost) {
            insert_blank(lines, i);
            side = -side;
        }
}
