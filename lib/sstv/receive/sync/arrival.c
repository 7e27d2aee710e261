// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/arrival.h"

#include "base/number.h"
#include "sstv/receive/acquire/station_id.h"
#include "sstv/receive/sync/line_parity.h"
#include "sstv/receive/sync/placement.h"
#include "sstv/receive/sync/sync_threshold.h"

#include <math.h>
#include <string.h>

enum {
    RATE_HZ = SC_BASEBAND_RATE_HZ,
    /// Fewer lines than this, with no header or frame pulse above them, are not a picture.
    LEAST_LINES = 10,
    /// It takes this many to hear that a signal is there, or has come back.
    DECIDING_LINES = 3,
    /// A picture may seem to begin this long before the last one ended.
    SLACK = 2 * SC_MS,
};

/// Within this of the header's pitch, the lines give the speed more closely.
static const double pitch_doubt = 0.006;

bool sc_arrival_init(sc_arrival *arrival, const sc_baseband *history, const sc_tone_bank *tones,
                     bool plain, sc_error *error)
{
    arrival->history = history;
    arrival->tones = tones;
    arrival->plain = plain;
    arrival->free_since = -SLACK;
    return sc_track_init(&arrival->track, error);
}

void sc_arrival_begin(sc_arrival *arrival, sc_track *track)
{
    const sc_track spare = arrival->track;
    arrival->track = *track;
    *track = spare;
    track->start.mode = NULL;
    arrival->free_since = fmax(arrival->free_since, arrival->track.start.earliest);
}

static void post(sc_arrival *a, sc_sync_event event)
{
    event.mode = a->track.start.mode;
    event.manner = a->track.start.manner;
    if (a->queued < SC_EVENT_QUEUE)
        a->queue[a->queued++] = event;
}

bool sc_arrival_read(sc_arrival *arrival, sc_sync_event *event)
{
    if (arrival->given == arrival->queued) {
        arrival->given = arrival->queued = arrival->ended_count = 0;
        return false;
    }
    *event = arrival->queue[arrival->given++];
    return true;
}

/// The next line as it is first announced. The plain circuit has only its threshold to go by.
static sc_sstv_line place_line(const sc_arrival *a, const sc_baseband *signal)
{
    const sc_sstv_lines *lines = a->track.lines;
    sc_sstv_line line = lines->line[a->sent];
    if (a->plain) {
        const double due =
            a->sent > 0 ? a->line[a->sent - 1].time + lines->rhythm.period : line.time;
        line.offset_hz = 0;
        line.heard = sc_sync_threshold(signal, a->track.start.mode, line.time, &line.time);
        line.time = line.heard ? line.time : due;
    }
    return line;
}

/// Lines that run on beyond the end of a header's mode show that it is a taller one.
static bool outruns_header(const sc_arrival *a)
{
    const sc_sstv_lines *lines = a->track.lines;
    const int own = lines->rhythm.lines;
    return !a->track.forced && lines->heard_end > own &&
           lines->heard_end + 1 >= sc_min(lines->count, own + 2 * DECIDING_LINES) &&
           sc_lines_in_step(lines, own - 1, lines->line[own].time);
}

bool sc_arrival_is_named(const sc_arrival *arrival)
{
    const sc_track *track = &arrival->track;
    return track->forced ||
           (track->start.has_header && (!outruns_header(arrival) ||
                                        sc_rhythm_tallest(track->start.mode) == track->start.mode));
}

static int most_lines(const sc_arrival *a)
{
    const sc_sstv_mode *mode = a->track.start.mode;
    return sc_rhythm_of(sc_arrival_is_named(a) ? mode : sc_rhythm_tallest(mode)).lines - a->parity;
}

double sc_arrival_due_end(const sc_arrival *arrival)
{
    const sc_sstv_lines *lines = arrival->track.lines;
    const int most = most_lines(arrival), known = sc_clamp(lines->count, 1, most);
    return sc_line_end(lines, known - 1) + (most - known) * lines->period;
}

static double silence_s(const sc_arrival *a)
{
    const double heard = sc_track_last_heard(&a->track) + DECIDING_LINES * a->track.lines->period;
    return ((double)a->history->end - heard) / RATE_HZ;
}

bool sc_arrival_has_faded(const sc_arrival *arrival)
{
    return silence_s(arrival) > SC_FADE_S;
}

static void announce(sc_arrival *a)
{
    const sc_sstv_lines *lines = a->track.lines;
    const sc_baseband signal = sc_track_signal(&a->track, a->history);
    if (!a->announced) {
        if (lines->heard_end < (a->track.start.anchored ? 1 : LEAST_LINES))
            return;
        a->sent = a->faded_after = a->id_after = 0;
        a->station_id[0] = '\0';
        a->parity =
            a->track.start.anchored ? 0 : sc_line_parity(&signal, a->track.start.mode, lines);
    }
    // Through a long fade the rows are left as they are, until it is known whether there are more.
    const int known = sc_arrival_has_faded(a) ? lines->heard_end : lines->count;
    for (const int count = known > a->sent ? sc_min(known, most_lines(a)) : 0; a->sent < count;
         a->sent++) {
        a->line[a->sent] = place_line(a, &signal);
        if (!a->announced)
            post(a, (sc_sync_event){SC_SYNC_PICTURE, .line = a->line[0]});
        a->announced = true;
        post(a, (sc_sync_event){SC_SYNC_LINE, .line = a->line[a->sent],
                                .number = a->parity + a->sent});
    }
}

/// Looks for an ID after so many lines, unless it has one. False while one may be on its way.
static bool read_id(sc_arrival *a, int after_lines)
{
    const sc_sstv_lines *lines = a->track.lines;
    const sc_sstv_manner *manner = &a->track.start.manner;
    const double by_lines = lines->rhythm.period / lines->period;
    const double speed = manner->pitch > 0 && fabs(manner->pitch - by_lines) > pitch_doubt
                             ? manner->pitch
                             : by_lines;
    const double offset_hz =
        lines->offset_hz + (SC_CENTRE_HZ - lines->rhythm.sync_hz) * (speed - 1);
    return a->station_id[0] ||
           sc_station_id_read(a->tones, sc_line_end(lines, after_lines - 1) / SC_MS,
                              (sc_tuning){manner->mirrored, offset_hz, speed}, a->station_id);
}

/// Announces the end, with all the lines at their final numbers and times.
static void conclude(sc_arrival *a, double cut, bool whole)
{
    sc_line_start *start = &a->track.start;
    const sc_sstv_lines *lines = a->track.lines;
    const sc_baseband signal = sc_track_signal(&a->track, a->history);
    sc_line_tracker_conclude(a->track.tracker, &signal);
    announce(a);
    sc_circumstances circumstances = {.anchored = start->anchored,
                                      .named = sc_arrival_is_named(a),
                                      .ended_whole = whole,
                                      .earliest = start->earliest,
                                      .cut = cut};
    sc_placement place = sc_placement_of(&signal, start->mode, lines, &circumstances);
    if (place.count > 0 && read_id(a, place.skip + place.count) && a->station_id[0]) {
        circumstances.ended_whole = true;
        place = sc_placement_of(&signal, start->mode, lines, &circumstances);
    }
    const sc_sstv_line *line = (a->plain ? a->line : lines->line) + place.skip;
    const int count = a->plain ? sc_min(place.count, a->sent - place.skip) : place.count;
    sc_sync_event end = {SC_SYNC_END, .line = line[0], .number = place.first,
                         .count = sc_clamp(count, 0, SC_EVENT_QUEUE - a->ended_count)};
    end.lines = memcpy(a->ended + a->ended_count, line, (size_t)end.count * sizeof *line);
    a->ended_count += end.count;
    memcpy(end.station_id, a->station_id, sizeof end.station_id);
    start->mode = place.mode;
    post(a, end);
    a->free_since = count > 0 ? sc_line_end(lines, place.skip + count - 1) - SLACK : cut;
}

void sc_arrival_end(sc_arrival *arrival, double cut, bool whole)
{
    if (arrival->announced)
        conclude(arrival, cut, whole);
    arrival->track.start.mode = NULL;
    arrival->announced = false;
    arrival->parity = 0;
}

static bool is_over(sc_arrival *a)
{
    const sc_sstv_lines *lines = a->track.lines;
    // Frames with no header follow one another, so one that comes back is another picture.
    const bool may_return =
        a->announced && a->track.start.mode->header != SC_SSTV_NO_HEADER && !a->plain;
    if (lines->full || silence_s(a) > (may_return ? SC_LONGEST_FADE_S : SC_FADE_S))
        return true;
    if (!a->announced ||
        silence_s(a) + DECIDING_LINES * lines->period / RATE_HZ < SC_STATION_ID_WAIT_MS / 1000.0)
        return a->announced && lines->count >= most_lines(a) && read_id(a, most_lines(a));
    const int most = most_lines(a), heard = sc_clamp(lines->heard_end, 1, most);
    if (a->id_after != heard && read_id(a, heard))
        a->id_after = heard;
    return a->station_id[0] || (a->id_after == heard && lines->count >= most && read_id(a, most));
}

void sc_arrival_update(sc_arrival *arrival)
{
    sc_arrival *a = arrival;
    announce(a);
    if (is_over(a)) {
        sc_arrival_end(a, (double)a->history->end, false);
    } else if (a->announced && sc_arrival_has_faded(a) &&
               a->faded_after != a->track.lines->heard_end) {
        a->faded_after = a->track.lines->heard_end;
        post(a, (sc_sync_event){SC_SYNC_FADE, .line = a->line[a->sent - 1]});
    }
}
