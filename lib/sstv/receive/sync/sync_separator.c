// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/sync_separator.h"

#include "base/number.h"
#include "sstv/receive/acquire/acquisition.h"
#include "sstv/receive/acquire/header_finder.h"
#include "sstv/receive/sync/line_parity.h"
#include "sstv/receive/sync/placement.h"
#include "sstv/receive/sync/sync_evidence.h"
#include "sstv/receive/sync/sync_threshold.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RATE_HZ = SC_BASEBAND_RATE_HZ,
    QUEUE = 4 * SC_MAX_LINES,
    /// Fewer lines than this, with no header or frame pulse above them, are not a picture.
    LEAST_LINES = 10,
    /// A frame pulse hides line pulses, so it is looked for this far above the first one heard.
    LINES_ABOVE = 3,
    /// A picture may seem to begin this long before the last one ended.
    SLACK = 2 * SC_MS,
};

/// A little more than the old modes' clocks may be out, and far less than they differ.
static const double frame_tolerance = 0.04;

/// The picture in progress.
typedef struct {
    sc_line_start start; ///< its mode is NULL between pictures

    bool announced;
    int parity;                      ///< the number of the tracker's line 0
    int sent;                        ///< lines announced
    int checked;                     ///< lines examined for a frame pulse
    sc_sstv_line line[SC_MAX_LINES]; ///< as announced
} picture;

struct sc_sync_separator {
    const sc_sstv_mode *forced;
    bool plain;
    const sc_baseband *signal;
    sc_acquisition *acquisition;
    sc_line_tracker *tracker;
    const sc_sstv_lines *lines;
    double free_since;   ///< the end of the last picture
    int64_t last_glance; ///< the last spell in which a rhythm was found within a picture
    picture now;
    sc_sync_event queue[QUEUE];
    int queued, given;
    sc_sstv_line ended[QUEUE]; ///< the lines that the ends in the queue point to
    int ended_count;
};

sc_sync_separator *sc_sync_separator_create(const sc_baseband *history, const char *mode,
                                            bool plain, sc_error *error)
{
    sc_sync_separator *s = sc_allocate(1, sizeof *s, error);
    if (s && (s->acquisition = sc_acquisition_create(error)) &&
        (s->tracker = sc_line_tracker_create(error)) &&
        sc_sync_separator_set_mode(s, mode, error)) {
        s->plain = plain;
        s->signal = history;
        s->lines = sc_line_tracker_lines(s->tracker);
        s->free_since = -SLACK;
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
    sc_line_tracker_destroy(separator->tracker);
    free(separator);
}

static void post(sc_sync_separator *s, const sc_sync_event *event)
{
    if (s->queued < QUEUE)
        s->queue[s->queued++] = *event;
}

static void post_line(sc_sync_separator *s, sc_sync_kind kind, int number, const sc_sstv_line *line)
{
    post(s, &(sc_sync_event){
                .kind = kind, .mode = s->now.start.mode, .line = *line, .number = number});
}

bool sc_sync_separator_read(sc_sync_separator *separator, sc_sync_event *event)
{
    if (separator->given == separator->queued) {
        separator->given = separator->queued = separator->ended_count = 0;
        return false;
    }
    *event = separator->queue[separator->given++];
    return true;
}

/// The next line as it is first announced. The plain circuit has only its threshold to go by.
static sc_sstv_line place_line(const sc_sync_separator *s)
{
    const picture *p = &s->now;
    sc_sstv_line line = s->lines->line[p->sent];
    if (s->plain) {
        const double due =
            p->sent > 0 ? p->line[p->sent - 1].time + s->lines->rhythm.period : line.time;
        line.offset_hz = 0;
        line.heard = sc_sync_threshold(s->signal, p->start.mode, line.time, &line.time);
        line.time = line.heard ? line.time : due;
    }
    return line;
}

/// Whether the user or a header has said what the mode is.
static bool mode_is_named(const sc_sync_separator *s)
{
    return s->forced || (s->now.start.anchored && s->now.start.mode->header != SC_SSTV_NO_HEADER);
}

static int most_lines(const sc_sync_separator *s)
{
    const sc_sstv_mode *mode = s->now.start.mode;
    return sc_rhythm_of(mode_is_named(s) ? mode : sc_rhythm_tallest(mode)).lines - s->now.parity;
}

static void announce(sc_sync_separator *s)
{
    picture *p = &s->now;
    if (!p->announced && s->lines->heard_end < (p->start.anchored ? 1 : LEAST_LINES))
        return;
    if (!p->announced && !p->start.anchored)
        p->parity = sc_line_parity(s->signal, p->start.mode, s->lines);
    for (const int count = sc_min(s->lines->count, most_lines(s)); p->sent < count; p->sent++) {
        p->line[p->sent] = place_line(s);
        if (!p->announced)
            post_line(s, SC_SYNC_PICTURE, 0, &p->line[0]);
        p->announced = true;
        post_line(s, SC_SYNC_LINE, p->parity + p->sent, &p->line[p->sent]);
    }
}

/// False while an ID may still be on its way.
static bool read_id(const sc_sync_separator *s, int last_line, char *id)
{
    return sc_station_id_read(sc_acquisition_tones(s->acquisition),
                              sc_line_end(s->lines, last_line) / SC_MS, s->lines->offset_hz,
                              s->lines->period / s->lines->rhythm.period, id);
}

/// Announces the end, with all the lines at their final numbers and times.
static void conclude(sc_sync_separator *s, double cut, bool ended_whole)
{
    picture *p = &s->now;
    sc_line_tracker_conclude(s->tracker, s->signal);
    announce(s);
    sc_circumstances circumstances = {.anchored = p->start.anchored,
                                      .named = mode_is_named(s),
                                      .ended_whole = ended_whole,
                                      .earliest = p->start.earliest,
                                      .cut = cut};
    sc_placement place = sc_placement_of(s->signal, p->start.mode, s->lines, &circumstances);
    sc_sync_event end = {.kind = SC_SYNC_END};
    if (place.count > 0 && read_id(s, place.skip + place.count - 1, end.station_id) &&
        end.station_id[0]) {
        circumstances.ended_whole = true;
        place = sc_placement_of(s->signal, p->start.mode, s->lines, &circumstances);
    }
    const sc_sstv_line *line = (s->plain ? p->line : s->lines->line) + place.skip;
    const int count = s->plain ? sc_min(place.count, p->sent - place.skip) : place.count;
    end.mode = p->start.mode = place.mode;
    end.line = line[0];
    end.number = place.first;
    end.count = sc_clamp(count, 0, QUEUE - s->ended_count);
    end.lines = memcpy(s->ended + s->ended_count, line, (size_t)end.count * sizeof *line);
    s->ended_count += end.count;
    post(s, &end);
    s->free_since = count > 0 ? sc_line_end(s->lines, place.skip + count - 1) - SLACK : cut;
}

/// Nothing after `cut` is part of the picture.
static void end_picture(sc_sync_separator *s, double cut, bool ended_whole)
{
    if (s->now.announced)
        conclude(s, cut, ended_whole);
    s->now.start.mode = NULL;
    s->now.announced = false;
}

static void begin_picture(sc_sync_separator *s, const sc_line_start *start)
{
    picture *p = &s->now;
    p->start = *start;

    p->parity = p->sent = 0;
    p->checked = start->anchored ? LINES_ABOVE : -LINES_ABOVE;
    sc_line_tracker_start(s->tracker, start);
    sc_line_tracker_update(s->tracker, s->signal, false);
}

/// The mode without a header that has these lines and this kind of frame pulse, or the nearest.
static const sc_sstv_mode *framed_mode(const sc_sync_separator *s, sc_frame_pulse pulse)
{
    const sc_sstv_mode *found = NULL;
    if (mode_is_named(s))
        return s->now.start.mode->header == SC_SSTV_NO_HEADER ? s->now.start.mode : NULL;
    for (int i = 0; i < SC_SSTV_MODE_COUNT; i++) {
        const sc_sstv_mode *mode = &sc_sstv_modes[i];
        if (mode->header == SC_SSTV_NO_HEADER && mode->band == s->now.start.mode->band &&
            fabs(sc_sstv_cycle_ms(mode) * SC_MS / s->lines->period - 1) < frame_tolerance &&
            (!found || (mode->lead_sync_ms > 0) == (pulse == SC_LINE_LONG_FRAME_PULSE)))
            found = mode;
    }
    return found;
}

/// Starts a new picture at a frame pulse. Only lines that are wholly past are examined.
static bool follow_frames(sc_sync_separator *s)
{
    picture *p = &s->now;
    const sc_sstv_lines *lines = s->lines;
    if (lines->heard_end < LINES_ABOVE + 3 || !framed_mode(s, SC_SHORT_FRAME_PULSE))
        return false;
    for (; p->checked < lines->count - 1; p->checked++) {
        const double time =
            lines->line[sc_max(p->checked, 0)].time + sc_min(p->checked, 0) * lines->period;
        const double ordinary = lines->line[sc_clamp(p->checked - 3, 0, lines->heard_end - 3)].time;
        const sc_frame_pulse pulse =
            sc_frame_pulse_at(s->signal, &lines->rhythm, lines->offset_hz, time, ordinary);
        if (pulse == SC_NO_FRAME_PULSE || time < s->free_since - lines->period / 2)
            continue;
        const sc_sstv_mode *mode = framed_mode(s, pulse);
        const bool extra_line = mode->lead_sync_ms > 0 && pulse == SC_LINE_LONG_FRAME_PULSE;
        const sc_line_start next = {.mode = mode,
                                    .time = time + (extra_line ? lines->period : 0),
                                    .period = lines->period,
                                    .offset_hz = lines->offset_hz,
                                    .anchored = true};
        end_picture(s, time, true);
        begin_picture(s, &next);
        return true;
    }
    return false;
}

static bool picture_is_over(const sc_sync_separator *s)
{
    const sc_sstv_lines *lines = s->lines;
    const double now = (double)s->signal->end;
    const double last_heard =
        lines->heard_end > 0 ? lines->line[lines->heard_end - 1].time : s->now.start.time;
    if (lines->full || now - last_heard > SC_LONGEST_FADE_S * RATE_HZ + 3 * lines->period)
        return true;
    char id[SC_STATION_ID_MAX_LENGTH + 1];
    const int most = most_lines(s);
    return s->now.announced && lines->count >= most && read_id(s, most - 1, id) &&
           read_id(s, sc_clamp(lines->heard_end, 1, most) - 1, id);
}

/// A header does, unless it is doubtful and the picture's pulses go on through it. A rhythm
/// overrules a start of another kind that has come to nothing; but a header is given time, since no
/// lines are lost by waiting.
static bool takes_over(const sc_sync_separator *s, const sc_line_start *start)
{
    const sc_sstv_mode *mode = s->now.start.mode;
    const double waited_s = ((double)s->signal->end - s->now.start.time) / RATE_HZ;
    if (start->doubtful && s->now.announced && s->lines->heard_end == s->lines->count)
        return false;
    if (mode && s->now.start.anchored && !start->anchored && waited_s < SC_LONGEST_FADE_S / 2)
        return false;
    return start->anchored || !mode || !sc_rhythm_shared(mode, start->mode) ||
           fabs(start->offset_hz - s->lines->offset_hz) > 2 * SC_TONE_SPACING_HZ;
}

void sc_sync_separator_update(sc_sync_separator *separator)
{
    sc_sync_separator *s = separator;

    sc_line_start start;
    // Within a picture a rhythm can only show a turn of the dial, so it is seldom looked for.
    const int64_t spell = s->signal->end / (RATE_HZ * 3 / 2);
    const bool glancing = !s->plain && spell % 6 == 0 && spell != s->last_glance;
    const double since = s->now.announced && !glancing ? INFINITY : s->free_since;
    const bool found = sc_acquisition_update(s->acquisition, s->signal, since,
                                             s->now.announced ? s->now.start.mode : NULL, &start);
    if (found && s->now.announced && !start.anchored) {
        s->last_glance = spell;
        if (fabs(start.offset_hz - s->lines->offset_hz) > 4 * SC_TONE_SPACING_HZ)
            sc_line_tracker_retune(s->tracker, start.offset_hz);
    } else if (found && takes_over(s, &start)) {
        end_picture(s, start.earliest, false);
        s->free_since = fmax(s->free_since, start.earliest);
        begin_picture(s, &start);
    }
    if (!s->now.start.mode)
        return;
    sc_line_tracker_update(s->tracker, s->signal, false);
    while (follow_frames(s)) {
    }
    announce(s);
    if (picture_is_over(s))
        end_picture(s, (double)s->signal->end, false);
}

void sc_sync_separator_finish(sc_sync_separator *separator)
{
    if (separator->now.start.mode) {
        sc_line_tracker_update(separator->tracker, separator->signal, true);
        announce(separator);
        end_picture(separator, (double)separator->signal->end, false);
    }
    separator->free_since = (double)separator->signal->end;
}

bool sc_sync_separator_set_mode(sc_sync_separator *separator, const char *mode, sc_error *error)
{
    const sc_sstv_mode *forced = NULL;
    if (!sc_chosen_mode(mode, &forced, error))
        return false;
    if (forced != separator->forced) {
        end_picture(separator, (double)separator->signal->end, false);
        separator->forced = forced;
        sc_acquisition_choose(separator->acquisition, forced);
    }
    return true;
}

void sc_sync_separator_pulses(const sc_sync_separator *separator, float pulses[SC_BLOCK])
{
    const picture *p = &separator->now;
    const sc_sstv_lines *lines = separator->lines;
    memset(pulses, 0, SC_BLOCK * sizeof *pulses);
    for (int i = 0; p->announced && i < SC_BLOCK; i++) {
        const double since =
            (double)(separator->signal->end - SC_BLOCK + i) - p->line[p->sent - 1].time;
        pulses[i] = fmod(since, lines->period) < lines->rhythm.sync_length ? 1 : 0;
    }
}
