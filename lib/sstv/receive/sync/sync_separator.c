// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/sync_separator.h"

#include "base/number.h"
#include "sstv/receive/acquire/acquisition.h"
#include "sstv/receive/sync/arrival.h"
#include "sstv/receive/sync/frame_pulse.h"

#include <math.h>
#include <stdlib.h>

enum {
    RATE_HZ = SC_BASEBAND_RATE_HZ,
    /// Less than any header, which therefore cannot come unheard between two steady pulses.
    LONGEST_DOZE = 6 * RATE_HZ / 10,
    /// A header's own tones may pass for a pulse, so the search wakes this far before the last one.
    WAKE_EARLY = 3 * RATE_HZ / 2,
    /// The time, and the lines, that a picture is given to show that it goes on after a header.
    LEAST_PATIENCE = 5 * RATE_HZ / 2,
    PATIENCE_LINES = 5,
    /// A header is given this long before a lesser start displaces it: no lines are lost by
    /// waiting.
    HEADER_GRACE = 6 * RATE_HZ,
};

/// Beyond what the tracker follows by itself.
static const double turn_of_dial_hz = 100;

struct sc_sync_separator {
    const sc_sstv_mode *forced;
    const sc_baseband *history;
    sc_acquisition *acquisition;
    sc_track candidate; ///< a start that has yet to prove itself
    sc_arrival picture;
    int frame_line; ///< the picture's next line to be examined for a frame pulse
    bool plain;
};

sc_sync_separator *sc_sync_separator_create(const sc_baseband *history, const char *mode,
                                            bool plain, sc_error *error)
{
    sc_sync_separator *s = sc_allocate(1, sizeof *s, error);
    if (s && (s->acquisition = sc_acquisition_create(error)) &&
        sc_track_init(&s->candidate, error) &&
        sc_arrival_init(&s->picture, history, sc_acquisition_tones(s->acquisition), plain, error)) {
        s->history = history;
        s->plain = plain;
        if (sc_sync_separator_set_mode(s, mode, error))
            return s;
    }
    sc_sync_separator_destroy(s);
    return NULL;
}

void sc_sync_separator_destroy(sc_sync_separator *separator)
{
    if (!separator)
        return;
    sc_acquisition_destroy(separator->acquisition);
    sc_track_release(&separator->candidate);
    sc_track_release(&separator->picture.track);
    free(separator);
}

bool sc_sync_separator_read(sc_sync_separator *separator, sc_sync_event *event)
{
    return sc_arrival_read(&separator->picture, event);
}

static double now_of(const sc_sync_separator *s)
{
    return (double)s->history->end;
}

/// A picture whose pulses go on is ended by nothing, so meanwhile there is no need to listen.
static bool may_doze(const sc_sync_separator *s)
{
    const sc_track *track = &s->picture.track;
    return s->picture.announced && !s->candidate.start.mode &&
           track->lines->rhythm.sync_length > 0 && isinf(sc_track_recent_slip(track)) &&
           now_of(s) < sc_arrival_due_end(&s->picture) &&
           now_of(s) - sc_track_last_steady(track) < 1.5 * track->lines->period + LONGEST_DOZE;
}

/// Within a picture a rhythm can only show a turn of the dial, until its signal has long gone.
static sc_search search_of(const sc_sync_separator *s)
{
    const sc_track *track = &s->picture.track;
    if (!s->picture.announced)
        return (sc_search){.from = s->picture.free_since - WAKE_EARLY,
                           .rhythms_from = s->picture.free_since};
    const bool gone = sc_arrival_has_faded(&s->picture);
    const double slip = sc_track_recent_slip(track);
    const double steady =
        fmin(fmin(sc_track_last_steady(track), slip), sc_arrival_due_end(&s->picture));
    return (sc_search){
        .from = steady - track->lines->period - WAKE_EARLY,
        .rhythms_from = s->plain && !gone
                            ? INFINITY
                            : fmin(sc_track_last_heard(track) + track->lines->period, slip),
        .only = gone ? NULL : track->start.mode,
    };
}

static bool same_signal(const sc_track *track, const sc_line_start *start)
{
    return track->start.mode && sc_rhythm_shared(track->start.mode, start->mode) &&
           track->start.manner.mirrored == start->manner.mirrored &&
           fabs(start->period / track->lines->period - 1) < track->lines->rhythm.tolerance;
}

static bool same_tuning(const sc_track *track, const sc_line_start *start)
{
    return track->start.manner.mirrored == start->manner.mirrored &&
           fabs(start->offset_hz - track->lines->offset_hz) <= turn_of_dial_hz;
}

static bool displaces(const sc_sync_separator *s, const sc_track *track, const sc_line_start *start)
{
    if (!track->start.mode)
        return true;
    // A good header's bits, and the picture after them, can pass for a header of another tuning.
    if (track->start.has_header && !track->start.doubtful && start->anchored &&
        start->earliest < track->start.header_end && !same_tuning(track, start))
        return false;
    if (start->anchored && !start->doubtful)
        return true;
    // A picture's own tones can pass for a doubtful header, but not at the tuning of its pulses.
    const bool belied = track->start.doubtful && !start->doubtful && !same_tuning(track, start);
    if (track->start.anchored && !belied && now_of(s) - track->start.time < HEADER_GRACE)
        return false;
    if (!start->anchored && start->doubtful && !track->start.doubtful &&
        now_of(s) - sc_track_last_heard(track) < LEAST_PATIENCE)
        return false;
    return start->anchored || !same_signal(track, start) ||
           fabs(start->offset_hz - track->lines->offset_hz) > turn_of_dial_hz / 2;
}

static void consider(sc_sync_separator *s, const sc_line_start *start)
{
    sc_track *track = &s->picture.track;
    if (!start->anchored && s->picture.announced) {
        if (same_signal(track, start) && !same_tuning(track, start))
            sc_line_tracker_retune(track->tracker, start->offset_hz);
        if (!sc_arrival_has_faded(&s->picture))
            return;
    }
    if (displaces(s, &s->candidate, start) && (s->picture.announced || displaces(s, track, start)))
        sc_track_begin(&s->candidate, s->history, start, s->forced);
}

static void listen(sc_sync_separator *s)
{
    const sc_search search = search_of(s);
    for (sc_line_start start; sc_acquisition_find(s->acquisition, s->history, &search, &start);)
        consider(s, &start);
}

/// Whether the picture might yet show that its pulses went on through the candidate's start.
static bool deserves_patience(const sc_sync_separator *s)
{
    const sc_track *track = &s->picture.track, *next = &s->candidate;
    const double patience = fmax(LEAST_PATIENCE, PATIENCE_LINES * track->lines->period);
    if (!next->start.anchored)
        return same_signal(track, &next->start) && now_of(s) < next->found_at + patience;
    return sc_track_last_steady(track) > next->start.earliest - patience &&
           sc_arrival_due_end(&s->picture) > next->start.header_end &&
           now_of(s) < next->start.header_end + patience;
}

static void judge_candidate(sc_sync_separator *s, bool last)
{
    sc_track *next = &s->candidate;
    const bool contested = s->picture.announced;
    const double since = next->start.anchored ? next->start.header_end : next->start.earliest;
    sc_track_update(next, s->history, last);
    if ((contested && sc_arrival_due_end(&s->picture) > since + LEAST_PATIENCE &&
         sc_track_goes_on(&s->picture.track, next->start.earliest, since)) ||
        now_of(s) - fmax(sc_track_last_heard(next), next->start.time) >
            SC_FADE_S * RATE_HZ + 3 * next->lines->period ||
        next->lines->full) {
        next->start.mode = NULL;
    } else if ((last || !contested || !deserves_patience(s)) &&
               sc_track_confirm(next, s->history, last)) {
        sc_arrival_end(&s->picture, next->start.earliest, false);
        s->frame_line = next->start.anchored ? SC_LINES_ABOVE : -SC_LINES_ABOVE;
        sc_arrival_begin(&s->picture, next);
    }
}

/// Starts a new picture at each frame pulse.
static void follow_frames(sc_sync_separator *s)
{
    sc_track *track = &s->picture.track;
    const sc_baseband signal = sc_track_signal(track, s->history);
    sc_line_start frame = track->start;
    while (sc_find_frame(&signal, track->lines, track->start.mode, sc_arrival_is_named(&s->picture),
                         s->picture.free_since, &s->frame_line, &frame)) {
        sc_arrival_end(&s->picture, frame.earliest, true);
        s->frame_line = SC_LINES_ABOVE;
        sc_track_begin(track, s->history, &frame, s->forced);
    }
}

static void follow(sc_sync_separator *s, bool last)
{
    if (s->picture.track.start.mode)
        sc_track_update(&s->picture.track, s->history, last);
    if (last || !may_doze(s))
        listen(s);
    if (s->candidate.start.mode)
        judge_candidate(s, last);
    if (s->picture.track.start.mode) {
        follow_frames(s);
        sc_arrival_update(&s->picture);
    }
}

void sc_sync_separator_update(sc_sync_separator *separator)
{
    follow(separator, false);
}

static void end_all(sc_sync_separator *s)
{
    s->candidate.start.mode = NULL;
    sc_arrival_end(&s->picture, now_of(s), false);
}

void sc_sync_separator_finish(sc_sync_separator *separator)
{
    follow(separator, true);
    sc_acquisition_finish(separator->acquisition, separator->history);
    end_all(separator);
    separator->picture.free_since = now_of(separator);
}

bool sc_sync_separator_set_mode(sc_sync_separator *separator, const char *mode, sc_error *error)
{
    const sc_sstv_mode *forced = NULL;
    if (!sc_chosen_mode(mode, &forced, error))
        return false;
    if (forced != separator->forced) {
        end_all(separator);
        separator->forced = forced;
        sc_acquisition_choose(separator->acquisition, forced);
    }
    return true;
}

void sc_sync_separator_pulses(const sc_sync_separator *separator, float pulses[SC_BLOCK])
{
    const sc_arrival *p = &separator->picture;
    const sc_sstv_lines *lines = p->track.lines;
    const bool shown = p->announced && p->sent > 0;
    double since =
        shown ? fmod(now_of(separator) - SC_BLOCK - p->line[p->sent - 1].time, lines->period) : 0;
    for (int i = 0; i < SC_BLOCK; i++, since++) {
        since -= since >= lines->period ? lines->period : 0;
        pulses[i] = shown && since < lines->rhythm.sync_length ? 1 : 0;
    }
}
