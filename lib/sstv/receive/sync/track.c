// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/track.h"

#include "sstv/receive/sync/line_check.h"
#include "sstv/receive/sync/line_survey.h"

#include <math.h>

enum {
    RATE_HZ = SC_BASEBAND_RATE_HZ,
    /// The first look at a header's lines; each later one waits twice as long.
    FIRST_SURVEY = 3 * RATE_HZ / 2,
    /// Enough to look for a frame pulse among, where there is no header.
    LEAST_LINES = 6,
    /// So many lines would not come by chance.
    PLENTY_OF_LINES = 12,
    /// Enough for the rhythm finder to find the pulses at another tuning.
    RECENT_LINES = 20,
};

/// In units of sync evidence: what confirms a header's lines, and what shows that a picture's go
/// on.
static const double sure_score = 28, going_score = 10;

/// Once the lines are sure, only the survey holds the picture back, and it waits this share as
/// long.
static const double least_wait = 0.1;

/// Further off tune than this, the sync tone of a header might be one of a picture's own tones.
static const double usual_offset_hz = 250;

bool sc_track_init(sc_track *track, sc_error *error)
{
    track->tracker = sc_line_tracker_create(error);
    track->lines = track->tracker ? sc_line_tracker_lines(track->tracker) : NULL;
    return track->tracker;
}

void sc_track_release(sc_track *track)
{
    sc_line_tracker_destroy(track->tracker);
}

void sc_track_update(sc_track *track, const sc_baseband *history, bool last)
{
    const sc_baseband signal = sc_track_signal(track, history);
    sc_line_tracker_update(track->tracker, &signal, last);
}

void sc_track_begin(sc_track *track, const sc_baseband *history, const sc_line_start *start,
                    bool forced)
{
    track->start = track->found = *start;
    track->forced = forced;
    track->unsurveyed = false;
    track->found_at = (double)history->end;
    track->next_survey = start->header_end + FIRST_SURVEY;
    sc_line_tracker_start(track->tracker, start);
    sc_track_update(track, history, false);
}

/// A recording may end a line or two after a good header.
static bool is_cut_short(const sc_track *track)
{
    const sc_sstv_lines *lines = track->lines;
    return !track->start.doubtful && lines->heard_end > 0 && lines->heard_end + 1 >= lines->count &&
           lines->count < PLENTY_OF_LINES;
}

static bool is_sure(const sc_track *track, bool last)
{
    const sc_sstv_lines *lines = track->lines;
    double total = 0;
    for (int i = 0; i < lines->heard_end; i++)
        total += lines->line[i].heard ? lines->line[i].score : 0;

    return track->start.anchored ? total >= sure_score || (last && is_cut_short(track))
                                 : lines->heard_end >= LEAST_LINES;
}

/// Otherwise its lines alone must show that it is a picture.
static bool has_plain_header(const sc_track *track)
{
    const sc_line_start *found = &track->found;
    return found->has_header && !found->doubtful && !found->manner.mirrored &&
           fabs(found->offset_hz) < usual_offset_hz;
}

/// Uneven lines make no comb, so enough of them can do without the survey.
static bool needs_no_survey(const sc_track *track)
{
    return track->lines->heard_end >= PLENTY_OF_LINES && has_plain_header(track);
}

static bool is_surveyed_and_sure(sc_track *track, const sc_baseband *history, bool last)
{
    const double now = (double)history->end;
    const bool sure = is_sure(track, last) && (!track->unsurveyed || needs_no_survey(track));
    if (!track->start.has_header || !(sure || last || now >= track->next_survey))
        return sure;
    const sc_baseband signal = sc_track_signal(track, history);
    sc_line_start start = track->found;
    track->next_survey = now + (now - start.header_end) * (is_sure(track, last) ? least_wait : 1);
    const sc_survey_result result =
        sc_survey_lines(&signal, track->forced || start.manner.mirrored, &start);
    track->unsurveyed =
        result == SC_TOO_FEW_PULSES && !(last && is_cut_short(track)) && !needs_no_survey(track);
    if (result == SC_LINES_DIFFER || start.mode != track->start.mode) {
        track->start = start;
        sc_line_tracker_start(track->tracker, &start);
        sc_track_update(track, history, last);
    }
    return !track->unsurveyed && is_sure(track, last);
}

bool sc_track_confirm(sc_track *track, const sc_baseband *history, bool last)
{
    if (!is_surveyed_and_sure(track, history, last))
        return false;
    const sc_baseband signal = sc_track_signal(track, history);
    if ((has_plain_header(track) && !track->start.manner.overruled) ||
        !sc_lines_are_false(&signal, &track->start, track->lines))
        return true;
    track->start.mode = NULL;
    return false;
}

double sc_track_last_heard(const sc_track *track)
{
    const sc_sstv_lines *lines = track->lines;
    return lines->heard_end > 0 ? lines->line[lines->heard_end - 1].time : track->start.time;
}

static bool is_clear(const sc_sstv_line *line)
{
    return line->heard && line->score > 0;
}

double sc_track_last_steady(const sc_track *track)
{
    const sc_sstv_lines *lines = track->lines;
    for (int i = lines->heard_end - 1; i > 0; i--) {
        const sc_sstv_line *line = &lines->line[i];
        if (is_clear(line) && line[-1].heard && sc_lines_in_step(lines, i - 1, line->time))
            return line->time;
    }
    return track->start.time;
}

double sc_track_recent_slip(const sc_track *track)
{
    const sc_sstv_lines *lines = track->lines;
    const int last = lines->heard_end - 1;
    for (int i = last - 1; i > 0 && i >= last - RECENT_LINES; i--)
        if (is_clear(&lines->line[i]) && !sc_lines_in_step(lines, i, lines->line[last].time))
            return lines->line[i].time;
    return INFINITY;
}

bool sc_track_goes_on(const sc_track *track, double before, double time)
{
    const sc_sstv_lines *lines = track->lines;
    if (lines->rhythm.sync_length == 0) // any signal passes for lines that have no pulses
        return false;
    int reference = 0;
    double total = 0;
    for (int i = 0; i < lines->heard_end; i++) {
        const sc_sstv_line *line = &lines->line[i];
        if (line->time < before && is_clear(line))
            reference = i;
        else if (line->time > time && line->heard && sc_lines_in_step(lines, reference, line->time))
            total += line->score;
    }
    return total >= going_score;
}
